<script setup lang="ts">
import { Download } from '@lucide/vue';
import { counted } from '../../../core/wording.ts';
import TextButton from '../../common/TextButton.vue';
import { SAVE_REPLY } from './actions.ts';
import { unsaved } from './replying.ts';
</script>

<template>
  <span v-if="unsaved > 0" class="row">
    <output class="warning" aria-label="Reply"
      >{{ counted(unsaved, 'remark') }} not yet in a reply</output
    >
    <TextButton class="link row" :action="SAVE_REPLY"><Download />Save reply</TextButton>
  </span>
</template>

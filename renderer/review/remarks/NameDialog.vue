<script setup lang="ts">
import { ref } from 'vue';
import { MOST_LETTERS } from '../../../core/review/remark.ts';
import ModalFrame from '../../common/ModalFrame.vue';

const { last } = defineProps<{ last: string }>();
const emit = defineEmits<{ close: [name?: string] }>();
const name = ref(last);
</script>

<template>
  <ModalFrame
    title="Who is reviewing?"
    verb="Continue"
    :disabled="!name.trim()"
    @close="emit('close')"
    @submit="emit('close', name.trim())"
  >
    <label class="field">
      <span>Your name</span>
      <input v-model="name" :maxlength="MOST_LETTERS.author" />
    </label>
    <p class="muted">
      It signs your comments and statuses. They stay in this browser until you save a reply and send
      that back.
    </p>
  </ModalFrame>
</template>

<script setup lang="ts">
import CursorField from '../shell/CursorField.vue';
import FrameSelect from './FrameSelect.vue';
import { frame } from './state.ts';
</script>

<template>
  <CursorField :frame><FrameSelect class="frame" /></CursorField>
</template>

<style scoped>
.frame {
  height: 1.6rem;
}
</style>

<script setup lang="ts">
import { NO_HASH } from '../../../core/provenance/lines.ts';
import type { SourceFile } from '../../../core/provenance/record.ts';
import { byteSize } from '../../../core/wording.ts';

defineProps<{ files: SourceFile[]; path?: string }>();

const MOST_UNFOLDED = 3;
</script>

<template>
  <component :is="files.length > MOST_UNFOLDED ? 'details' : 'div'" v-if="files.length > 0">
    <summary v-if="files.length > MOST_UNFOLDED">{{ files.length }} files</summary>
    <div v-for="({ name, bytes, sha256 }, n) in files" :key="n" class="file">
      <p :title="n === 0 ? path : undefined">{{ name }}</p>
      <p v-if="sha256" class="muted small">
        {{ byteSize(bytes ?? 0) }}, SHA-256 <code>{{ sha256 }}</code>
      </p>
      <p v-else class="muted small">{{ NO_HASH }}</p>
    </div>
  </component>
</template>

<style scoped>
.file + .file {
  margin-top: 0.5rem;
}
code {
  display: block;
  max-width: 32.5ch;
  font-size: 0.8rem;
  word-break: break-all;
  user-select: all;
}
</style>

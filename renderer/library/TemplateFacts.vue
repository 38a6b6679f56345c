<script setup lang="ts">
import type { Listing } from '../../core/api/library.ts';
import { D99_NOTICE } from '../../core/library/known.ts';
import { FACT_TITLES, FACTS, ROLE_TITLES, UNKNOWN } from '../../core/library/roles.ts';
import { counted } from '../../core/wording.ts';

defineProps<{ listing: Listing }>();
</script>

<template>
  <section :aria-label="listing.name">
    <h3>{{ listing.name }}</h3>
    <p v-if="listing.problem" class="warning">{{ listing.problem }}</p>
    <dl>
      <template v-for="fact in FACTS" :key="fact">
        <dt class="muted">{{ FACT_TITLES[fact] }}</dt>
        <dd
          :class="{ muted: listing[fact] === UNKNOWN, warning: listing[fact].includes(D99_NOTICE) }"
        >
          {{ listing[fact] }}
        </dd>
      </template>
      <dt class="muted">Folder</dt>
      <dd>{{ listing.folder }}</dd>
    </dl>
    <details v-if="listing.files.length > 0" :key="listing.name">
      <summary>{{ counted(listing.files.length, 'file') }}</summary>
      <dl class="files small">
        <template v-for="({ role, file, table }, n) in listing.files" :key="n">
          <dt class="muted">{{ ROLE_TITLES[role] }}</dt>
          <dd>{{ table ? `${file}, with ${table}` : file }}</dd>
        </template>
      </dl>
    </details>
  </section>
</template>

<style scoped>
section {
  display: grid;
  gap: 0.6rem;
  overflow-wrap: anywhere;
}
h3 {
  font-size: 1.1rem;
}
dl {
  display: grid;
  grid-template-columns: 4.6rem minmax(0, 1fr);
  gap: 0.35rem 0.6rem;
  user-select: text;
}
.files {
  grid-template-columns: max-content minmax(0, 1fr);
  row-gap: 0.15rem;
}
</style>

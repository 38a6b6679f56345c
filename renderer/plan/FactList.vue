<script setup lang="ts">
export interface Fact {
  name: string;
  value: string;
  colour?: string;
  warns?: boolean;
}

defineProps<{ label: string; facts: Fact[] }>();
</script>

<template>
  <dl :aria-label="label">
    <div v-for="({ name, value, colour, warns }, n) in facts" :key="n" class="row">
      <span v-if="colour" class="swatch" :style="{ background: colour }" />
      <dt class="grow ellipsis muted" :title="name">{{ name }}</dt>
      <dd :class="{ warning: warns }" :aria-label="name">{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  gap: 0.1rem;
  user-select: text;
}
dd {
  white-space: nowrap;
}
</style>

<script setup lang="ts" generic="Choice extends string | boolean">
defineProps<{ label: string; choices: [Choice, string][] }>();
const chosen = defineModel<Choice>({ required: true });
</script>

<template>
  <div class="choices" role="group" :aria-label="label">
    <button
      v-for="[choice, text] in choices"
      :key="text"
      type="button"
      :aria-pressed="choice === chosen"
      @click="chosen = choice"
    >
      {{ text }}
    </button>
  </div>
</template>

<style scoped>
.choices {
  display: flex;
  padding: 2px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--sunken);
}
button {
  flex: auto;
  padding: 0.15rem 0.35rem;
  border-radius: calc(var(--radius) - 2px);
  color: var(--muted);
  white-space: nowrap;
}
button:hover {
  color: var(--text);
}
button[aria-pressed='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>

<script setup lang="ts" generic="Name extends string">
defineProps<{
  names: readonly Name[];
  disabled?: Name;
  titles?: Partial<Record<Name, string>>;
  /** It needs attention. */
  marked?: Name;
}>();
const chosen = defineModel<Name>({ required: true });
</script>

<template>
  <div class="heading">
    <div class="tabs grow" role="tablist">
      <button
        v-for="name in names"
        :key="name"
        role="tab"
        :class="{ marked: name === marked }"
        :title="titles?.[name]"
        :aria-selected="name === chosen"
        :disabled="name === disabled"
        @click="chosen = name"
      >
        {{ name }}
      </button>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.heading {
  flex: none;
  margin: 0.6rem 0.75rem 0;
}
.tabs {
  display: flex;
  gap: 1rem;
}
[role='tab'] {
  padding-block: 0.15rem;
  border-bottom: 2px solid transparent;
  color: var(--muted);
  font-size: 0.85rem;
  font-weight: 600;
  letter-spacing: 0.06em;
  text-transform: uppercase;
  outline-offset: 2px;
}
[role='tab']:hover:enabled,
[role='tab'][aria-selected='true'] {
  color: var(--text);
}
[role='tab'][aria-selected='true'] {
  border-color: var(--accent);
}
.marked::after {
  display: inline-block;
  width: 0.45rem;
  height: 0.45rem;
  margin-left: 0.1rem;
  border-radius: 50%;
  background: var(--warning);
  vertical-align: top;
  content: '';
}
</style>

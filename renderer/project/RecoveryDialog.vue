<script setup lang="ts">
import ModalFrame from '../common/ModalFrame.vue';

defineProps<{
  title: string;
  text: string;
  sections: { heading: string; items: string[]; tone: 'warning' | 'muted' }[];
  verb?: string;
}>();
const emit = defineEmits<{ close: [confirmed?: boolean] }>();
</script>

<template>
  <ModalFrame :title :verb @close="emit('close')" @submit="emit('close', true)">
    <p>{{ text }}</p>
    <template v-for="{ heading, items, tone } in sections" :key="heading">
      <section v-if="items.length > 0" :aria-label="heading">
        <h3 :class="tone">{{ heading }}</h3>
        <ul>
          <li v-for="(item, n) in items" :key="n">{{ item }}</li>
        </ul>
      </section>
    </template>
  </ModalFrame>
</template>

<style scoped>
p,
li {
  overflow-wrap: anywhere;
  user-select: text;
}
h3 {
  margin: 0 0 0.3rem;
  font-size: inherit;
}
ul {
  display: grid;
  gap: 0.3rem;
  margin: 0;
  padding-left: 1.1rem;
}
</style>

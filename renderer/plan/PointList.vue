<script setup lang="ts" generic="Item extends { name: string; atMm: Vec3 }">
import { Crosshair, X } from '@lucide/vue';
import { ref, watch } from 'vue';
import type { Vec3 } from '../../core/geometry/affine.ts';
import IconButton from '../common/IconButton.vue';
import TextInput from '../common/TextInput.vue';
import { cursorMm, goTo } from '../viewer/navigation.ts';
import { withItem } from './editing.ts';
import PointField from './PointField.vue';

/** Named points, one of which is open for editing. */
const { items } = defineProps<{ items: Item[] }>();
const emit = defineEmits<{ change: [title: string, items: Item[]] }>();
defineSlots<{
  summary: (props: { item: Item }) => unknown;
  always?: (props: { item: Item }) => unknown;
  open?: (props: { item: Item }) => unknown;
}>();

const opened = ref(-1);
watch(
  () => items.length,
  () => (opened.value = -1),
);

function open(n: number): void {
  opened.value = opened.value === n ? -1 : n;
  goTo(items[n].atMm);
}

function change(verb: string, item: Item, fields: { name?: string; atMm?: Vec3 }): void {
  emit('change', `${verb} ${item.name}`, withItem(items, item, fields as Partial<Item>));
}
</script>

<template>
  <div v-for="(item, n) in items" :key="n" class="point" role="group" :aria-label="item.name">
    <div class="row">
      <button
        class="item grow"
        :aria-pressed="opened === n"
        title="Go there, and edit it"
        @click="open(n)"
      >
        <span class="grow ellipsis">{{ item.name }}</span>
        <slot name="summary" :item />
      </button>
      <IconButton
        :icon="X"
        :label="`Remove ${item.name}`"
        @click="
          emit(
            'change',
            `Remove ${item.name}`,
            items.filter((each) => each !== item),
          )
        "
      />
    </div>
    <template v-if="opened === n">
      <div class="row">
        <TextInput
          class="grow"
          label="Name"
          :model-value="item.name"
          @update:model-value="change('Rename', item, { name: $event })"
        />
        <IconButton
          :icon="Crosshair"
          label="Move it to the cursor"
          @click="change('Move', item, { atMm: cursorMm })"
        />
      </div>
      <PointField
        label="Place"
        :model-value="item.atMm"
        @update:model-value="change('Move', item, { atMm: $event })"
      />
      <slot name="open" :item />
    </template>
    <slot name="always" :item />
  </div>
</template>

<style scoped>
.point {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.3rem;
}
.item {
  padding-inline: 0.3rem;
}
</style>

<script setup lang="ts">
import { AXES, perAxis, type Axis } from '../../core/geometry/affine.ts';
import type { Pose } from '../../core/transform/pose.ts';
import NumberInput from '../common/NumberInput.vue';
import TextButton from '../common/TextButton.vue';
import { RESET_POSE } from './actions.ts';
import { nudge } from './nudging.ts';

const ROWS = [
  {
    key: 'shiftMm',
    name: 'Shift',
    unit: 'mm',
    most: 1000,
    hint: 'Positive is right, forwards and up',
  },
  {
    key: 'turnDegrees',
    name: 'Turn',
    unit: '°',
    most: 360,
    hint: 'Positive is nose up, right side down, and nose to the left',
  },
] as const;

function set(key: keyof Pose, axis: Axis, value: number): void {
  const now = nudge.value;
  nudge.value = { ...now, [key]: perAxis((each) => (each === axis ? value : now[key][each])) };
}
</script>

<template>
  <div class="pose">
    <TextButton class="link" :action="RESET_POSE">Reset</TextButton>
    <span v-for="name in 'xyz'" :key="name" class="muted axis">{{ name }}</span>
    <template v-for="{ key, name, unit, most, hint } in ROWS" :key="key">
      <span class="muted" :title="hint">{{ name }} ({{ unit }})</span>
      <NumberInput
        v-for="axis in AXES"
        :key="axis"
        :label="`${name} ${'xyz'[axis]}`"
        :title="hint"
        :min="-most"
        :max="most"
        :model-value="Number(nudge[key][axis].toFixed(1))"
        @update:model-value="set(key, axis, $event)"
      />
    </template>
  </div>
</template>

<style scoped>
.pose {
  display: grid;
  grid-template-columns: 5.4rem repeat(3, minmax(0, 1fr));
  align-items: center;
  gap: 0.25rem 0.4rem;
}
.link {
  justify-self: start;
}
.axis {
  padding-left: 0.55rem;
}
</style>

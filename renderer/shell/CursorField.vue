<script setup lang="ts">
import { computed } from 'vue';
import { AXES, type Vec3 } from '../../core/geometry/affine.ts';
import { parsePoint } from '../../core/geometry/coordinates.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { rounded } from '../../core/wording.ts';
import { dismiss, notify } from '../common/notices.ts';
import { comparedSpace } from '../viewer/comparison.ts';
import { cursorMm, goTo, reachMm } from '../viewer/navigation.ts';
import { shownHeaders } from '../viewer/sides.ts';

const text = computed(() => cursorMm.value.map((value) => rounded(value, 3)).join(', '));

/** A header does not say what its origin is. AFNI's name for the space does, for NMT v2. */
const origin = computed(() => {
  if (shownHeaders.value.some(({ space }) => space === 'NMT2')) return 'NMT v2 ear-bar zero';
  return comparedSpace.value ? "the template's origin" : "the file's origin";
});

function checkedPoint(typed: string): Vec3 {
  const point = parsePoint(typed);
  const { min, max } = reachMm.value;
  const outside = AXES.find((axis) => point[axis] < min[axis] || point[axis] > max[axis]);
  if (outside !== undefined) {
    throw new Problem(
      `${point.join(', ')} lies outside ${comparedSpace.value ? 'both images' : 'every layer'}.`,
      `Here ${'xyz'[outside]} runs from ${rounded(min[outside])} to ${rounded(max[outside])} mm.`,
    );
  }
  return point;
}

let complaint = '';

function go(event: Event): void {
  const input = event.target as HTMLInputElement;
  dismiss(complaint);
  try {
    goTo(checkedPoint(input.value));
    input.blur();
  } catch (error) {
    notify('error', (complaint = messageOf(error)));
  }
}
</script>

<template>
  <label
    class="row"
    title="x grows to the right, y forwards and z upwards. Type a coordinate to go there."
  >
    <input
      id="cursor"
      aria-label="Cursor"
      :value="text"
      @focus="($event.target as HTMLInputElement).select()"
      @blur="($event.target as HTMLInputElement).value = text"
      @keydown.enter="go"
    />
    <span class="muted">mm RAS from {{ origin }}</span>
  </label>
</template>

<style scoped>
label {
  flex: none;
}
#cursor {
  width: 13rem;
  height: 1.6rem;
}
</style>

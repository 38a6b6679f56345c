<script setup lang="ts">
import { computed, ref } from 'vue';
import { AXES, type Vec3 } from '../../core/geometry/affine.ts';
import { parsePoint } from '../../core/geometry/coordinates.ts';
import {
  parseScales,
  placeIn,
  readIn,
  SCALES,
  SIGNS,
  spelled,
} from '../../core/planning/coordinates.ts';
import type { Frame } from '../../core/planning/frames.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { rounded } from '../../core/wording.ts';
import { dismiss, notify } from '../common/notices.ts';
import { comparedSpace } from '../viewer/comparison.ts';
import { cursorMm, goTo, reachMm } from '../viewer/navigation.ts';
import { shownHeaders } from '../viewer/sides.ts';

/** With a frame, the cursor is read and typed as AP, ML and DV. The slot then names the frame. */
const { frame = undefined } = defineProps<{ frame?: Frame }>();

const typing = ref(false);
/** It keeps its labels while it is typed in, so that a copy cannot pass for x, y and z. */
const text = computed(() => {
  if (!frame) return cursorMm.value.map((value) => rounded(value, 3)).join(', ');
  const scales = readIn(frame, cursorMm.value);
  return typing.value
    ? SCALES.map((scale) => `${scale.toUpperCase()} ${rounded(scales[scale], 2)}`).join(', ')
    : spelled(scales);
});

function startTyping({ target }: Event): void {
  typing.value = true;
  Object.assign(target as HTMLInputElement, { value: text.value }).select();
}

function stopTyping({ target }: Event): void {
  typing.value = false;
  (target as HTMLInputElement).value = text.value;
}

/** A header does not say what its origin is. AFNI's name for the space does, for NMT v2. */
const origin = computed(() => {
  if (shownHeaders.value.some(({ space }) => space === 'NMT2')) return 'NMT v2 ear-bar zero';
  return comparedSpace.value ? "the template's origin" : "the file's origin";
});

function checkedPoint(typed: string): Vec3 {
  const point = frame ? placeIn(frame, parseScales(typed)) : parsePoint(typed);
  const { min, max } = reachMm.value;
  const outside = AXES.find((axis) => point[axis] < min[axis] || point[axis] > max[axis]);
  if (outside !== undefined) {
    throw new Problem(
      `${frame ? spelled(readIn(frame, point)) : point.join(', ')} lies outside ${comparedSpace.value ? 'both images' : 'every layer'}.`,
      frame
        ? `The order is AP, ML, DV. ${SIGNS}.`
        : `Here ${'xyz'[outside]} runs from ${rounded(min[outside])} to ${rounded(max[outside])} mm.`,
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
  <div
    class="row"
    :class="{ framed: frame }"
    :title="`${frame ? SIGNS : 'x grows to the right, y forwards and z upwards'}. Type a coordinate to go there.`"
  >
    <input
      id="cursor"
      aria-label="Cursor"
      :value="text"
      @focus="startTyping"
      @blur="stopTyping"
      @keydown.enter="go"
    />
    <span v-if="!frame" class="muted">mm RAS from {{ origin }}</span>
    <span v-else-if="typing" class="muted order">AP, ML, DV in mm</span>
    <slot />
  </div>
</template>

<style scoped>
.row {
  position: relative;
  flex: none;
}
.framed #cursor {
  width: 28rem;
}
.order {
  position: absolute;
  left: 18rem;
  pointer-events: none;
}
#cursor {
  width: 13rem;
  height: 1.6rem;
}
</style>

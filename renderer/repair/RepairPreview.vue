<script setup lang="ts">
import { computed } from 'vue';
import { AXES, compose, transformPoint } from '../../core/geometry/affine.ts';
import { boundsMm, boxAround, boxCentre, corners, type Box } from '../../core/geometry/grid.ts';
import type { Layer } from '../../core/project/layer.ts';
import { contentOf } from '../../core/repair/content.ts';
import { motionBetween } from '../../core/repair/spaces.ts';
import type { Space } from '../../core/transform/transform.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import { labelLayers, viewOf } from '../project/state.ts';
import { imageCoat, labelCoat } from '../viewer/coats.ts';
import { subjectOf } from './form.ts';
import PreviewSlice, { type Look } from './PreviewSlice.vue';

const { layer, after, isMove, followers } = defineProps<{
  layer: Layer;
  /** Or why there is nothing to show. */
  after: Space | string;
  isMove: boolean;
  followers: number[];
}>();

const subject = subjectOf(layer);
const middleMm = (subject && contentOf(subject)?.centreMm) ?? boxCentre(boundsMm(layer.grid));

const coats = computed((): Look['coats'] => {
  const shown = labelLayers.value.filter(
    (each) => followers.includes(each.id) && viewOf(each).visible,
  );
  const image = layer.kind === 'image' && imageCoat(layer);
  const labels = (layer.kind === 'labels' ? [layer] : shown).flatMap(
    (each) => labelCoat(each) ?? [],
  );
  return image ? [{ ...image, opacity: 1 }, ...labels] : labels;
});

const spanOf = ({ min, max }: Box): number => 1.04 * Math.max(...AXES.map((a) => max[a] - min[a]));

const looks = computed((): Look[] => {
  const own = boundsMm(layer.grid);
  const before: Look = {
    ...{ coats: coats.value, grid: layer.grid, isRegridded: false, throughMm: middleMm },
    ...{ centreMm: boxCentre(own), spanMm: spanOf(own), hasSides: sidesAreKnown(layer.header) },
  };
  if (typeof after === 'string') return [before];
  const [{ grid }, next] = [after, boundsMm(after.grid)];
  if (isMove) {
    const motion = motionBetween(layer, after);
    const moved = coats.value.map((coat) => ({
      ...coat,
      grid: { ...coat.grid, affine: compose(motion, coat.grid.affine) },
    }));
    // One scale shows a change of size, unless that would leave a mere speck.
    const spans = [spanOf(own), spanOf(next)];
    if (Math.max(...spans) < 5 * Math.min(...spans)) spans.fill(Math.max(...spans));
    const place = { centreMm: boxCentre(next), throughMm: transformPoint(motion, middleMm) };
    const hasSides = sidesAreKnown(after.header);
    return [
      { ...before, spanMm: spans[0] },
      { ...before, ...place, grid, hasSides, coats: moved, spanMm: spans[1] },
    ];
  }
  const both = boxAround([...corners(own), ...corners(next)]);
  const isKept = AXES.every((a) => middleMm[a] > next.min[a] && middleMm[a] < next.max[a]);
  const throughMm = isKept ? middleMm : boxCentre(next);
  const shared = { ...before, grid, throughMm, centreMm: boxCentre(both), spanMm: spanOf(both) };
  return [shared, { ...shared, isRegridded: true }];
});
</script>

<template>
  <div
    v-for="(name, n) in ['Before', 'After']"
    :key="name"
    class="slices"
    role="group"
    :aria-label="name"
  >
    <span class="muted small">{{ name }}</span>
    <template v-if="looks[n]">
      <PreviewSlice v-for="normal in [1, 0, 2] as const" :key="normal" :normal :look="looks[n]" />
    </template>
    <p v-else class="warning" role="alert">{{ after }}</p>
  </div>
</template>

<style scoped>
.slices {
  display: grid;
  grid-template-columns: auto repeat(3, minmax(0, 1fr));
  gap: 0.3rem;
}
span {
  rotate: 180deg;
  text-align: center;
  writing-mode: vertical-rl;
}
p {
  display: grid;
  grid-column: span 3;
  place-items: center;
  aspect-ratio: 3.66;
  padding: 0 2rem;
  border-radius: var(--radius);
  background: var(--sunken);
}
</style>

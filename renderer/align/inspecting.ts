import { useIntervalFn } from '@vueuse/core';
import { computed, reactive, ref, watch } from 'vue';
import { pixelOf } from '../../core/display/colourmaps.ts';
import type { Coat, ImageCoat } from '../../core/display/composite.ts';
import { measureContrast } from '../../core/display/contrast.ts';
import { invert } from '../../core/geometry/affine.ts';
import { boundsMm, boxAround, corners, transformBox } from '../../core/geometry/grid.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { layerViewSchema } from '../../core/project/view.ts';
import { pointMapper } from '../../core/transform/transform.ts';
import { UNSCALED } from '../../core/volume.ts';
import { loadVoxels } from '../project/showing.ts';
import { templateLayers, view } from '../project/state.ts';
import { labelIds } from '../project/voxels.ts';
import { imageCoat, labelCoat } from '../viewer/coats.ts';
import { comparisonSource, type Comparison } from '../viewer/comparison.ts';
import { tool } from '../viewer/tools.ts';
import { companions, draft, layerById, scan, template } from './draft.ts';
import { LANDMARK, marks, pendingMm } from './landmarks.ts';
import { pairing, shown, stage, toScan } from './results.ts';

/** Each way of looking, with what its slider sets. */
export const MODES = {
  Edges: 'Detail',
  Checker: 'Squares',
  Flicker: 'Speed',
  Blend: 'Scan',
  Grid: 'Spacing',
};
export type Mode = keyof typeof MODES;

export const mode = ref<Mode>('Edges');
/** From 0 to 1. */
export const amounts = reactive({ Edges: 0.5, Checker: 0.5, Flicker: 0.5, Blend: 0.5, Grid: 0.5 });
/** The template's labels that are outlined, or 0. */
export const outlined = ref(0);
/** Whose contrast is being set. */
export const adjusted = ref<'scan' | 'template'>('scan');
watch(pairing, () => (outlined.value = 0));

const LINES = pixelOf([255, 176, 46]);
const between = (least: number, most: number): number =>
  least * (most / least) ** amounts[mode.value];

const aligning = computed(() => view.value.workspace === 'Align');
const labelsById = (id: number): LabelLayer | undefined =>
  [layerById(id)].find((layer) => layer?.kind === 'labels');
const mask = computed(() => labelsById(draft.value.templateMask));
const labels = computed(() =>
  companions.value.some(({ id }) => id === outlined.value) ? labelsById(outlined.value) : undefined,
);

// A template's voxels are fetched only once they are looked at.
watch([aligning, template, mask, labels], ([active, ...needed]) => {
  for (const layer of active ? needed : []) {
    if (!layer || !templateLayers.value.includes(layer)) continue;
    view.value.layers[layer.id] ??= layerViewSchema.parse({});
    void loadVoxels(layer);
  }
});

const flipped = ref(false);
const flicker = useIntervalFn(
  () => (flipped.value = !flipped.value),
  () => (mode.value === 'Flicker' ? between(1500, 300) : 1000),
  { immediate: false },
);
watch(
  () => aligning.value && mode.value === 'Flicker' && tool.value !== LANDMARK,
  (flickers) => (flickers ? flicker.resume() : flicker.pause()),
);

/** Another program's warped image lies in the template's space already. */
const warpedImage = computed(() => {
  const { grid, data } = (!stage.value && shown.value?.image) || {};
  const range = data && measureContrast(data, UNSCALED).automatic;
  return grid && range && { grid, data, range, scale: UNSCALED, mapping: [] };
});

function edgesOf({ grid, data, range, scale }: ImageCoat): Coat {
  const ids = mask.value && labelIds.get(mask.value.id);
  const within = mask.value && ids ? { grid: mask.value.grid, data: ids } : null;
  const leastSlope = (between(0.25, 0.02) * (range[1] - range[0])) / Math.abs(scale.slope);
  return { kind: 'edges', grid, data, mask: within, leastSlope, colour: LINES };
}

function compare(moving: ImageCoat, fixed: ImageCoat): [string, Coat[]] {
  const alone = (isTemplate: boolean): [string, Coat[]] =>
    isTemplate ? ['Template', [fixed]] : ['Scan', [moving]];
  if (tool.value === LANDMARK) return alone(pendingMm.value !== null);
  if (mode.value === 'Flicker') return alone(flipped.value);
  if (mode.value === 'Edges') return ['Template edges', [moving, edgesOf(fixed)]];
  if (mode.value === 'Blend') {
    return ['Blend', [fixed, { ...moving, opacity: amounts.Blend }]];
  }
  if (mode.value === 'Checker') {
    const sideMm = between(3, 30);
    const coats = ([0, 1] as const).map((parity) => ({
      ...(parity ? fixed : moving),
      squares: { sideMm, parity },
    }));
    return ['Checkerboard', coats];
  }
  const mapping = (moving.mapping ?? []).filter((step) => !Array.isArray(step));
  const spacingMm = Math.round(2 * between(1.5, 10)) / 2;
  const caption = mapping.length > 0 ? `${spacingMm} mm grid` : 'No warp';
  return [caption, [moving, { kind: 'grid', mapping, spacingMm, colour: LINES }]];
}

/** The scan is drawn in the template's space, so it stands upright however it was scanned. */
comparisonSource.value = (): Comparison | null => {
  if (!aligning.value || !scan.value || !template.value) return null;
  const plain = { opacity: 1, interpolate: true, clearBelow: false };
  const [moving, fixed] = [scan.value, template.value].map(imageCoat);
  const [caption, coats] =
    moving && fixed
      ? compare(
          { ...moving, ...plain, mapping: toScan.value, ...warpedImage.value },
          { ...fixed, ...plain },
        )
      : ['', []];
  const outlines = labels.value && labelCoat(labels.value);
  const ofScan = adjusted.value === 'scan' && !warpedImage.value;
  const backwards = toScan.value
    .filter((step) => Array.isArray(step))
    .toReversed()
    .map(invert);
  const scanBox = backwards.reduce(
    (box, step) => transformBox(step, box),
    boundsMm(scan.value.grid),
  );
  return {
    space: template.value,
    reachMm: boxAround([scanBox, boundsMm(template.value.grid)].flatMap(corners)),
    coats: outlines ? [...coats, { ...outlines, fillOpacity: 0, outlineOpacity: 1 }] : coats,
    caption,
    marks: marks.value,
    labels: labels.value,
    image: ofScan ? scan.value : template.value,
    toImage: pointMapper(ofScan ? toScan.value : []),
  };
};

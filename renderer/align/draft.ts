import { computed } from 'vue';
import { transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, boxCentre, nearestVoxel, type Grid } from '../../core/geometry/grid.ts';
import { setupSchema, type Setup } from '../../core/project/alignment.ts';
import type { ImageLayer, Layer } from '../../core/project/layer.ts';
import { counted } from '../../core/wording.ts';
import { plain } from '../api/call.ts';
import { confirmAction } from '../common/dialogs.ts';
import { layers, stack, templateLayers, templates, view, viewOf } from '../project/state.ts';
import { zoomToFit } from '../viewer/navigation.ts';

export const draft = computed(() => view.value.draft);

export function layerById(id: number): Layer | undefined {
  return [...layers.value, ...templateLayers.value].find((layer) => layer.id === id);
}

function imageById(id: number): ImageLayer | undefined {
  const layer = layerById(id);
  return layer?.kind === 'image' ? layer : undefined;
}

export const scan = computed(() => imageById(draft.value.scan));
export const template = computed(() => imageById(draft.value.template));
export const hasPair = computed(() => !!scan.value && !!template.value);

/** The folder that the template came from, unless it is a layer. */
export const folder = computed(() =>
  templates.value.find(({ images }) => images.some(({ id }) => id === draft.value.template)),
);

export const imageLayers = computed(() => stack.value.filter(({ kind }) => kind === 'image'));
export const labelLayers = computed(() => stack.value.filter(({ kind }) => kind === 'labels'));

/** What accepting can carry to the scan, bottom first. */
export const companions = computed(() => {
  const fits = (layer: Layer): boolean =>
    liesOn(layer, template.value) || !liesOn(layer, scan.value);
  return folder.value?.companions ?? labelLayers.value.filter(fits);
});
export const carried = computed(() =>
  companions.value.filter(({ id }) => draft.value.carried.includes(id)),
);

export function liesOn({ grid }: Layer, space: { grid: Grid } | undefined): boolean {
  const near = (value: number, n: number): boolean => Math.abs(value - grid.affine[n]) < 1e-3;
  return space?.grid.dims.join() === grid.dims.join() && space.grid.affine.every(near);
}

/** The draft as it is run, without layers that have been removed since they were chosen. */
export function currentSetup(): Setup {
  const setup = setupSchema.parse(plain(draft.value));
  const [scanMask, templateMask] = [setup.scanMask, setup.templateMask].map(
    (id) => layerById(id)?.id ?? 0,
  );
  const channels = setup.channels.filter(
    (pair) => imageById(pair.scan) && imageById(pair.template),
  );
  const frame = scan.value ? viewOf(scan.value).frame : 0;
  return { ...setup, scanMask, templateMask, channels, frame };
}

/** Landmarks take time to place, and are no part of the history that undo goes through. */
export async function mayDropLandmarks(): Promise<boolean> {
  const { length } = draft.value.landmarks;
  const text = `This drops the ${counted(length, 'landmark pair')} of the present images.`;
  return length === 0 || confirmAction('Drop the landmarks?', text, 'Drop them');
}

function forgetStart(): void {
  Object.assign(draft.value, { startFrom: 'search', pose: null, base: null });
  Object.assign(draft.value, { landmarks: [], channels: [] });
}

export function setScan(id: number): void {
  forgetStart();
  Object.assign(draft.value, { scan: id, scanMask: 0 });
  if (draft.value.template === id) draft.value.template = 0;
}

/** The midline itself shows little but the fissure. */
function besideMidline(grid: Grid): Vec3 {
  const [x, y, z] = boxCentre(boundsMm(grid));
  return transformPoint(grid.affine, nearestVoxel(grid, [x - 8, y, z + 4]));
}

/** A template that is a layer starts with the labels on its grid, and a mask among them. */
export function setTemplate(id: number): void {
  forgetStart();
  draft.value.template = id;
  const own = folder.value?.companions;
  const onItsGrid = labelLayers.value.filter((layer) => liesOn(layer, template.value));
  const mask = own?.[0] ?? onItsGrid.find(({ name }) => /brain.?mask/i.test(name));
  draft.value.templateMask = mask?.id ?? 0;
  draft.value.carried = (own ?? onItsGrid).map((layer) => layer.id);
  zoomToFit();
  if (template.value) view.value.cursorMm = besideMidline(template.value.grid);
}

import { computed, shallowRef, type ShallowRef } from 'vue';
import { isHounsfield, type Fog, type FogPresetName } from '../../core/display/fog.ts';
import type { Image } from '../../core/display/upright.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import type { ImageLayer, Layer } from '../../core/project/layer.ts';
import { UNSCALED } from '../../core/volume.ts';
import { scans, stack, topImage } from '../project/state.ts';
import { censusOfLayer, images, labelIds } from '../project/voxels.ts';
import { rangeOf } from '../viewer/coats.ts';
import { keepMade } from './keeping.ts';
import { scene } from './settings.ts';
import { shownCortex } from './shapes.ts';

/** Of the automatic range: where a head or a stripped brain ends. */
const OUTLINE_SHARE = 0.25;
const BONE_HU = 300;

export const glassMesh = shallowRef<Mesh | null>(null);
export const isoMesh = shallowRef<Mesh | null>(null);
export const fog = shallowRef<Fog | null>(null);

export const imageLayers = computed(() =>
  stack.value.filter((layer): layer is ImageLayer => layer.kind === 'image'),
);

export const renderedImage = computed(
  () =>
    imageLayers.value.find(({ id }) => id === scene.value.image.layer) ??
    topImage.value ??
    imageLayers.value.at(-1),
);

const contrast = computed(
  () => renderedImage.value && images.get(renderedImage.value.id)?.contrast,
);
const isCt = computed(() => !!contrast.value && isHounsfield(contrast.value.extent));

export const isoLevel = computed(() => {
  const [low, high] = contrast.value?.automatic ?? [0, 1];
  return (
    scene.value.image.level ?? (isCt.value ? BONE_HU : Number(((low + high) / 2).toPrecision(3)))
  );
});

export const fogPreset = computed((): FogPresetName => {
  const named = !scans.value.some(({ id }) => id === renderedImage.value?.id);
  return scene.value.image.preset ?? (isCt.value || named ? 'CT bone' : 'MR surface');
});

/** A brain mask, or else a scan. A cortex or a rendered image is context enough. */
function likeliestGlass(): Layer | undefined {
  if (shownCortex.value.length > 0 || scene.value.image.style !== 'none') return undefined;
  const named = (pattern: RegExp): Layer | undefined =>
    stack.value.find(({ name }) => pattern.test(name));
  return (
    named(/brain.?mask/i) ??
    scans.value.find(({ name }) => /brain|_ss\b/i.test(name)) ??
    scans.value.at(0)
  );
}

export const glassLayer = computed(() =>
  scene.value.glass === null
    ? likeliestGlass()
    : stack.value.find(({ id }) => id === scene.value.glass),
);

function imageOf(layer?: ImageLayer): Image | undefined {
  const data = layer && images.get(layer.id)?.data;
  return data && { grid: layer.grid, scale: layer.scale, data };
}

function glassSource(layer?: Layer): [Image, number] | undefined {
  if (layer?.kind === 'labels') {
    const data = labelIds.get(layer.id)?.map((id) => +(id > 0));
    return data && [{ grid: layer.grid, data, scale: UNSCALED }, 0.5];
  }
  const [image, range] = [imageOf(layer), layer && images.get(layer.id)?.contrast.automatic];
  return image && range && [image, range[0] + OUTLINE_SHARE * (range[1] - range[0])];
}

/** Keeps a layer's soft outline while the component lives. */
export function keepGlass(mesh: ShallowRef<Mesh | null>, chosen: () => Layer | undefined): void {
  const voxelsOf = (layer: Layer): unknown =>
    layer.kind === 'image'
      ? images.get(layer.id)
      : [...censusOfLayer(layer).values()].reduce((sum, { mark }) => (sum + mark) | 0, 0);
  keepMade(
    mesh,
    () => {
      const layer = chosen();
      return !!layer && [layer.grid, voxelsOf(layer)];
    },
    ({ run }) => {
      const source = glassSource(chosen());
      return source && run('glass', ...source);
    },
  );
}

/** Keeps the glass brain, the iso-surface and the volume rendering while the component lives. */
export function followContext(wanted: () => boolean): void {
  keepGlass(glassMesh, () => (wanted() ? glassLayer.value : undefined));
  const styled = (style: string): ImageLayer | false =>
    (wanted() && scene.value.image.style === style && renderedImage.value) || false;
  keepMade(
    isoMesh,
    () => styled('surface') && [contrast.value, isoLevel.value],
    ({ run }) => {
      const image = imageOf(renderedImage.value);
      return image && run('iso', image, isoLevel.value);
    },
  );
  keepMade(
    fog,
    () => {
      const layer = styled('volume');
      return layer && [contrast.value, fogPreset.value, ...rangeOf(layer)];
    },
    ({ run }) => {
      const [layer, image] = [renderedImage.value, imageOf(renderedImage.value)];
      return (
        layer &&
        image &&
        contrast.value &&
        run('fog', image, fogPreset.value, rangeOf(layer), contrast.value.extent)
      );
    },
  );
}

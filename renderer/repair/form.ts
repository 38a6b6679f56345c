import { computed, reactive, ref, watch, type ComputedRef, type Ref } from 'vue';
import { checkParameters } from '../../core/api/fields.ts';
import { perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { axisLetters, boundsMm, voxelSizeMm } from '../../core/geometry/grid.ts';
import { matchOfGrids } from '../../core/geometry/matching.ts';
import { messageOf } from '../../core/problem.ts';
import type { Layer } from '../../core/project/layer.ts';
import type { Fix } from '../../core/repair/doubts.ts';
import { repairById } from '../../core/repair/fixes/index.ts';
import type { Repair, Subject } from '../../core/repair/repair.ts';
import { canFollow } from '../../core/repair/spaces.ts';
import { sizesIn } from '../../core/repair/voxel-size.ts';
import type { Space } from '../../core/transform/transform.ts';
import { UNSCALED } from '../../core/volume.ts';
import { layers, stack } from '../project/state.ts';
import { images, labelIds } from '../project/voxels.ts';
import { cursorMm } from '../viewer/navigation.ts';
import type { Wish } from './applying.ts';

export function subjectOf(layer: Layer | undefined): Subject | undefined {
  if (!layer) return undefined;
  const data = layer.kind === 'image' ? images.get(layer.id)?.data : labelIds.get(layer.id);
  const scale = layer.kind === 'image' ? layer.scale : UNSCALED;
  return data && { grid: layer.grid, header: layer.header, data, scale };
}

/** Every field of every repair. */
export interface Draft {
  operation: string;
  position: string;
  entered: string;
  sizes: Vec3;
  use: string;
  axes: string;
  centre: string;
  at: Vec3;
  cropTo: 'content' | 'mask' | 'box';
  from: Vec3;
  to: Vec3;
  margin: number;
  /** The mask, or the layer whose grid is taken. 0 for none. */
  other: number;
  interpolation: string;
  confirmSidesSwapped: boolean;
}

function newDraft({ grid }: Layer, operation: string): Draft {
  const { min, max } = boundsMm(grid);
  return {
    ...{ operation, position: 'head-first', entered: 'supine', use: 'sform' },
    sizes: voxelSizeMm(grid).map((size) => Number(size.toPrecision(6))) as Vec3,
    axes: operation === 'reorient' ? 'RAS' : axisLetters(grid),
    ...{ centre: 'content', at: [...cursorMm.value] },
    ...{ cropTo: 'content', from: min, to: max, margin: operation === 'pad' ? 5 : 2, other: 0 },
    ...{ interpolation: 'linear', confirmSidesSwapped: false },
  };
}

function parametersOf(draft: Draft, { kind }: Layer): Wish['parameters'] {
  const { position, entered, use, axes, centre, margin, interpolation } = draft;
  const voxelSize = draft.sizes.join();
  const all: Record<string, Wish['parameters']> = {
    'header.sphinx': { position, entered },
    'header.scale': { voxelSize },
    'header.forms': { use },
    'header.orient': { axes },
    'header.origin': centre === 'point' ? { at: [...draft.at] } : { centre },
    'header.flip': { confirmSidesSwapped: true },
    crop: draft.cropTo === 'box' ? { from: [...draft.from], to: [...draft.to] } : { margin },
    pad: { margin },
    reorient: { axes },
    resample: { ...(!draft.other && { voxelSize }), ...(kind === 'image' && { interpolation }) },
  };
  return all[draft.operation];
}

export interface Form {
  draft: Draft;
  repair: ComputedRef<Repair>;
  /** Where the voxels would lie, or why that cannot be. */
  after: ComputedRef<Space | string>;
  candidates: ComputedRef<Layer[]>;
  followers: Ref<number[]>;
  wish: ComputedRef<Wish>;
  choose: (fix: Omit<Fix, 'title'>) => void;
}

export function useRepairForm(layer: Layer): Form {
  const draft = reactive(newDraft(layer, 'header.sphinx'));
  const repair = computed(() => repairById(draft.operation));
  const followers = ref<number[]>([]);
  const candidates = computed(() =>
    stack.value
      .filter(
        (each) => each.id !== layer.id && canFollow(each, layer, repair.value.effect === 'moves'),
      )
      .toReversed(),
  );
  watch(
    candidates,
    (all) => {
      // A header is as wrong for every layer on its grid. A new grid is wanted mostly for labels.
      const shares = ({ grid, kind }: Layer): boolean =>
        matchOfGrids(grid, layer.grid) !== 'different' &&
        (repair.value.effect === 'moves' || (kind === 'labels' && layer.kind === 'image'));
      followers.value = all.filter(shares).map(({ id }) => id);
    },
    { immediate: true },
  );
  const takesOther = computed(() => draft.operation === 'resample' || draft.cropTo === 'mask');
  const other = computed(() => (takesOther.value && draft.other) || undefined);
  const parameters = computed(() => parametersOf(draft, layer));
  const after = computed(() => {
    const subject = subjectOf(layer);
    if (!subject) return 'Its voxels are still being read.';
    if (draft.cropTo === 'mask' && !other.value) return 'Choose a mask.';
    const second = subjectOf(layers.value.find(({ id }) => id === other.value));
    try {
      return repair.value.space(subject, checkParameters(repair.value, parameters.value), second);
    } catch (error) {
      return messageOf(error).replace(/ \("header \w+"\)/, '');
    }
  });
  const wish = computed(() => ({
    operation: draft.operation,
    parameters: parameters.value,
    layers: [layer.id, ...followers.value],
    other: other.value,
  }));

  function choose({ operation, parameters: { factor, voxelSize, use } }: Omit<Fix, 'title'>): void {
    const fresh = newDraft(layer, operation);
    const scaled = perAxis((a) => Number((fresh.sizes[a] * Number(factor ?? 1)).toPrecision(6)));
    const sizes = voxelSize ? sizesIn(String(voxelSize)) : scaled;
    Object.assign(draft, fresh, { sizes, use: use ?? fresh.use });
  }
  return { draft, repair, after, candidates, followers, wish, choose };
}

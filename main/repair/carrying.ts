import {
  AFNI_CODE,
  readAfniExtension,
  writeAfniExtension,
} from '../../core/formats/tables/afni.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf } from '../../core/labels/census.ts';
import { EMPTY_TABLE, labelNamer } from '../../core/labels/table.ts';
import { copied } from '../../core/repair/copying.ts';
import type { Repair, Subject } from '../../core/repair/repair.ts';
import { evenlyAt } from '../../core/sampling.ts';
import type { Space } from '../../core/transform/transform.ts';
import { frameCount, frameOf, UNSCALED, VOXEL_ARRAYS, voxelTypeOf } from '../../core/volume.ts';
import type { Extension, Volume } from '../../core/volume.ts';
import { counted, listed } from '../../core/wording.ts';
import type { Context } from '../../native/control.ts';
import { nearestAtlas } from '../operations/resampling.ts';
import { resampleVolume, valueOutside, type Interpolation } from '../registration/resample.ts';
import { smoothedFor, votedAtlas } from './coarsening.ts';

/** NIfTI's intents for symmetric matrices, displacements and vectors. */
const DIRECTED = [1005, 1006, 1007];

export function subjectOf(value: Volume | Atlas): Subject {
  const { grid, header } = value;
  if ('ids' in value) return { grid, header, data: value.ids, scale: UNSCALED };
  const space = readAfniExtension(value.extensions).space || header.space;
  return { ...value, header: { ...header, space } };
}

/** AFNI's extension repeats the old geometry, so only its names are kept. */
function extensionsFor({ extensions }: Volume, { header: { space } }: Space): Extension[] {
  const { volumeNames } = readAfniExtension(extensions);
  const names = space || volumeNames ? [writeAfniExtension(EMPTY_TABLE, space, volumeNames)] : [];
  return [...extensions.filter(({ code }) => code !== AFNI_CODE), ...names];
}

/** The stored numbers are kept, unless none of their type stands for an empty voxel. */
function copiedImage(volume: Volume, { grid }: Space): Volume {
  const [{ data, scale }, first] = [volume, frameOf(volume, 0)];
  const real = (stored: number): number => stored * scale.slope + scale.intercept;
  const sample = new Float32Array(1 << 16).map((_, n) => real(first[evenlyAt(n, first.length)]));
  const empty = valueOutside(sample);
  const fill = (empty - scale.intercept) / scale.slope;
  const [held] = new VOXEL_ARRAYS[voxelTypeOf(data)]([fill]);
  const grows = grid.dims.reduce((a, b) => a * b) > first.length;
  if (!grows || Math.abs(held - fill) < 1e-3)
    return { ...volume, data: copied(data, volume.grid, grid, held) };
  const values = new Float32Array(data.length).map((_, n) => real(data[n]));
  return { ...volume, data: copied(values, volume.grid, grid, empty), scale: UNSCALED };
}

function lossesOf(before: Atlas, after: Atlas, isExact: boolean): string[] {
  const [had, has] = [before, after].map(({ grid, ids }) => censusOf(grid, ids));
  const gone = [...had.keys()].filter((id) => !has.has(id)).map(labelNamer(before.table));
  const cut = [...had].reduce(
    (sum, [id, { voxels }]) => sum + voxels - (has.get(id)?.voxels ?? 0),
    0,
  );
  return [
    ...(isExact && cut > 0 ? [`It loses ${counted(cut, 'labelled voxel')}.`] : []),
    ...(gone.length > 0 ? [`No voxel is left of ${listed(gone)}.`] : []),
  ];
}

export interface Carrying {
  effect: Repair['effect'];
  onto: Space;
  interpolation?: Interpolation;
}

function carriedAtlas(
  atlas: Atlas,
  { effect, onto, interpolation }: Carrying,
  context: Context,
): Atlas {
  if (effect === 'moves') return atlas;
  if (effect === 'resamples') {
    return interpolation === 'nearest'
      ? nearestAtlas(atlas, [], onto, context)
      : votedAtlas(atlas, onto, context);
  }
  const storedLevels = atlas.storedLevels?.map((ids) => copied(ids, atlas.grid, onto.grid));
  const ids = storedLevels?.at(-1) ?? copied(atlas.ids, atlas.grid, onto.grid);
  return { ...atlas, ids, storedLevels };
}

function carriedImage(volume: Volume, carrying: Carrying, context: Context): Volume {
  const { effect, onto, interpolation = 'linear' } = carrying;
  if (effect !== 'resamples') return effect === 'moves' ? volume : copiedImage(volume, onto);
  const source = interpolation === 'nearest' ? volume : smoothedFor(volume, onto.grid, context);
  return resampleVolume(source, [], onto, interpolation, context);
}

/** An image or labels in the space that a repair decided on, and what that costs. */
export function carried(
  value: Volume | Atlas,
  carrying: Carrying,
  context: Context,
): { value: Volume | Atlas; losses: string[] } {
  const { grid, header } = carrying.onto;
  if ('ids' in value) {
    const atlas = { ...carriedAtlas(value, carrying, context), grid, header };
    const { effect } = carrying;
    return {
      value: atlas,
      losses: effect === 'moves' ? [] : lossesOf(value, atlas, effect === 'copies'),
    };
  }
  const extensions = extensionsFor(value, carrying.onto);
  const isDirected = frameCount(header) > 1 && DIRECTED.includes(header.intentCode);
  return {
    value: { ...carriedImage(value, carrying, context), grid, header, extensions, warnings: [] },
    losses: isDirected ? ['It holds vectors or tensors, which are neither turned nor scaled.'] : [],
  };
}

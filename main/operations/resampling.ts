import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { holdsLabels } from '../../core/formats/atlas.ts';
import type { Atlas, LabelArray } from '../../core/labels/atlas.ts';
import { Problem } from '../../core/problem.ts';
import type { Mapping, Space } from '../../core/transform/transform.ts';
import { newVolume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import type { Held } from '../files/input-kinds.ts';
import type { Content } from '../files/output-kinds.ts';
import { resampleAtlas, resampleVolume } from '../registration/resample.ts';

export const RESAMPLING = z.object({
  labels: field(z.boolean().default(false), {
    label: 'Labels',
    summary: 'Carry the volume as labels, with all its levels and its table.',
  }),
  interpolation: field(z.enum(['linear', 'cubic', 'nearest']).optional(), {
    label: 'Interpolation',
    summary: 'Default: linear for an image, and for labels the one with most weight nearby.',
  }),
  smooth: field(z.number().min(0).max(10).default(0), {
    label: 'Smoothing',
    summary: 'The radius of modal smoothing for labels, from 0 to 10.',
    unit: 'mm',
  }),
});

/** Its header is still the source's. */
export function nearestAtlas(atlas: Atlas, mapping: Mapping, onto: Space, context: Context): Atlas {
  const levels = (atlas.storedLevels ?? [atlas.ids]).map(
    (ids) =>
      resampleVolume(newVolume(atlas.grid, ids), mapping, onto, 'nearest', context)
        .data as LabelArray,
  );
  const storedLevels = atlas.storedLevels && levels;
  return { ...atlas, grid: onto.grid, ids: levels[levels.length - 1], storedLevels };
}

/** Evident labels become numbers only where the user names an interpolation that mixes them. */
export async function resampled(
  held: Extract<Held, { kind: 'volume' }>,
  mapping: Mapping,
  onto: Space,
  { labels, interpolation, smooth }: z.output<typeof RESAMPLING>,
  context: Context,
): Promise<Content<'volume' | 'labels'>> {
  const asked = labels || smooth > 0;
  const mixes = interpolation === 'linear' || interpolation === 'cubic';
  if (asked && mixes) {
    throw new Problem(
      'Labels are never interpolated as numbers.',
      'Leave out --interpolation, or else --labels and --smooth.',
    );
  }
  if (mixes || !(asked || holdsLabels(held.value))) {
    return {
      kind: 'volume',
      value: resampleVolume(held.value, mapping, onto, interpolation ?? 'linear', context),
    };
  }
  if (!labels && smooth > 0 && !holdsLabels(held.value)) {
    throw new Problem(
      '--smooth is for labels, and it seems to hold an image.',
      'Leave out --smooth, or add --labels if it does hold labels.',
    );
  }
  const atlas = await held.asLabels();
  const value =
    interpolation === 'nearest'
      ? resampleAtlas(nearestAtlas(atlas, mapping, onto, context), [], onto, smooth, context)
      : resampleAtlas(atlas, mapping, onto, smooth, context);
  return { kind: 'labels', value };
}

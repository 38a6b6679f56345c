import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { remarksOnGrid } from '../../../core/geometry/matching.ts';
import { labelIdSchema } from '../../../core/labels/table.ts';
import { maskOf, maskVolume } from '../../../core/mask.ts';
import { Problem } from '../../../core/problem.ts';
import type { Space } from '../../../core/transform/transform.ts';
import { frameOf, type Volume } from '../../../core/volume.ts';
import type { Context } from '../../../native/control.ts';
import { maskOn } from '../../registration/on-grid.ts';
import { requiredFlag, type Named } from '../ports.ts';

const idsOf = (of: string, label: string): z.ZodDefault<z.ZodArray<z.ZodNumber>> =>
  field(z.array(labelIdSchema).default([]), {
    label,
    of,
    whenEmpty: 'All but 0',
    summary: `The values that count, if --${of} is a segmentation. Without any, all but 0.`,
  });

export const MASK_PORT = { mask: requiredFlag('volume', 'The grey matter, such as the cortex.') };
export const MASK_FIELD = { maskIds: idsOf('mask', 'Mask ids') };
export const WHITE_SUMMARY = 'The white matter, which tells the inner surface from the outer.';
export const WHITE_FIELD = { whiteIds: idsOf('white', 'White ids') };

export interface Tissue {
  inside: Uint8Array;
  lines: string[];
  warnings: string[];
}

function holding(volume: Volume, ids: readonly number[]): Uint8Array {
  const [data, { slope, intercept }, wanted] = [frameOf(volume, 0), volume.scale, new Set(ids)];
  const inside = new Uint8Array(data.length);
  for (let at = 0, last = NaN, held = 0; at < data.length; at++) {
    if (data[at] !== last) held = +wanted.has(Math.round((last = data[at]) * slope + intercept));
    inside[at] = held;
  }
  return inside;
}

function hasSeveralValues(volume: Volume, inside: Uint8Array): boolean {
  const first = volume.data[inside.indexOf(1)];
  return inside.some((held, at) => held && volume.data[at] !== first);
}

/** A mask, or some classes of a segmentation, on the labels' grid. */
export function tissueOn(
  { path, value }: Named<Volume>,
  ids: readonly number[],
  onto: Space,
  resample: boolean,
  context: Context,
  whose = 'labels',
): Tissue {
  const lines = remarksOnGrid(path, value.grid, onto.grid, resample);
  const own = ids.length > 0 ? holding(value, ids) : maskOf(value);
  const inside = maskOn(maskVolume(value, own), onto, context);
  if (!inside.includes(1)) {
    const what = ids.length > 0 ? `the value ${ids.join(' or ')}` : 'a value other than 0';
    throw new Problem(
      `${path}: It has no voxel with ${what} on the grid of the ${whose}.`,
      'Check the volume and its ids.',
    );
  }
  const mixed = `${path} holds several values, and all but 0 count. If it is a segmentation, give the ids.`;
  return {
    inside,
    lines,
    warnings: ids.length === 0 && hasSeveralValues(value, own) ? [mixed] : [],
  };
}

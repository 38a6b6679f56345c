import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { AXES, invert, type Axis } from '../../geometry/affine.ts';
import { TIE_NUDGE_MM } from '../../geometry/grid.ts';
import type { LabelArray } from '../../labels/atlas.ts';
import { appendRun, mergePatches, type Patch } from '../../labels/patch.ts';
import { sidedRuns } from '../../labels/pieces.ts';
import { runsOf } from '../../labels/runs.ts';
import { forEachInSlab } from '../../labels/slab.ts';
import { idsIn, maskWhere, windowOn, type Window } from '../../labels/window.ts';
import { counted, listed } from '../../wording.ts';
import { blendOf, keyAt, type Key } from '../blending.ts';
import { MIDLINE_FIELD } from '../fields.ts';
import { normalOf, PLANES } from '../places.ts';
import { stackOf, type Gap, type Stack } from '../stacks.ts';
import { areFew, subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

/** The voxels of a shape that are filled between on their own, and the x that they may reach. */
interface Part {
  mask: Uint8Array;
  reaches: (xMm: number) => boolean;
}

/** The two sides of a bilateral id are often drawn on different slices. */
function hemispheresOf(window: Window, whole: Uint8Array, midlineMm: number): Part[] {
  const [{ starts, lengths }, sides] = sidedRuns(window, runsOf(whole, window.dims[0]), midlineMm);
  return [...new Set(sides)].map((side) => {
    const mask = new Uint8Array(whole.length);
    starts.forEach((start, n) => sides[n] === side && mask.fill(1, start, start + lengths[n]));
    return { mask, reaches: (xMm) => xMm - midlineMm + TIE_NUDGE_MM < 0 === (side === 'left') };
  });
}

function fill(
  window: Window,
  [ids, id]: [LabelArray, number],
  whole: Uint8Array,
  { mask, reaches }: Part,
  { toPlane, gaps }: Stack,
): Patch[] {
  const [m, keys] = [invert(toPlane), new Map<number, Key>()];
  return gaps.map(({ low, high, depths }) => {
    const [a, b] = depths.map(
      (depth) => keys.get(depth) ?? keyAt(window, [whole, mask], toPlane, depth),
    );
    keys.set(depths[1], b);
    const [holds, runs] = [blendOf(a, b, toPlane), [] as number[]];
    const slab = { toPlane, low: low + TIE_NUDGE_MM, high: high - TIE_NUDGE_MM };
    forEachInSlab(window, slab, (at, u, v, w) => {
      if (!reaches(m[0] * u + m[4] * v + m[8] * w + m[12])) return;
      if (holds(u, v, (w - depths[0]) / (depths[1] - depths[0])))
        appendRun(runs, at, 1, ids[at], id);
    });
    return Uint32Array.from(runs);
  });
}

export const interpolate = labelTool({
  id: 'labels.interpolate',
  title: 'Fill between slices',
  summary: 'Complete a label that is drawn on every few slices.',
  group: 'Segment',
  fields: {
    ...SUBJECTS_FIELD,
    plane: field(z.enum(['auto', ...PLANES]).default('auto'), {
      label: 'Drawn in',
      summary: 'The slices that are drawn. By default, those with the most gaps between them.',
    }),
    widest: field(z.number().positive().default(5), {
      label: 'Widest gap',
      summary: 'Slices that lie farther apart are not joined.',
      unit: 'mm',
    }),
    across: field(z.boolean().default(false), {
      label: 'Fill across the midline',
      summary: 'Take both hemispheres as one shape. Without it, each is filled on its own.',
    }),
    ...MIDLINE_FIELD,
  },
  isQuick: (piece, { labels }) => areFew(piece, labels),
  run(piece, { labels, plane, widest, across, midline }) {
    const isNarrow = ({ depths }: Gap): boolean => depths[1] - depths[0] <= widest + TIE_NUDGE_MM;
    const normals = plane === 'auto' ? AXES : [normalOf(plane)];
    const [used, counts] = [new Set<Axis>(), { filled: 0, wide: 0 }];
    const patches = subjectsOf(piece, labels).subjects.flatMap(({ id, family, box }) => {
      const window = windowOn(piece.grid, box, 0, 1);
      const whole = maskWhere(idsIn(window, piece.ids), (each) => family.has(each));
      const parts = across
        ? [{ mask: whole, reaches: () => true }]
        : hemispheresOf(window, whole, midline);
      return parts.flatMap((part) => {
        const stacks = normals.map((normal) => stackOf(window, part.mask, normal));
        const narrow = stacks.map(({ gaps }) => gaps.filter(isNarrow));
        const best = narrow.reduce(
          (most, gaps, n) => (gaps.length > narrow[most].length ? n : most),
          0,
        );
        if (narrow[best].length > 0) used.add(normals[best]);
        counts.filled += narrow[best].length;
        counts.wide += stacks[best].gaps.length - narrow[best].length;
        return fill(window, [piece.ids, id], whole, part, { ...stacks[best], gaps: narrow[best] });
      });
    });
    const planes = listed([...used].map((normal) => PLANES[normal]));
    const warnings =
      counts.wide > 0 ? [`Leaves ${counted(counts.wide, 'gap')} wider than ${widest} mm.`] : [];
    return {
      patch: mergePatches(...patches),
      lines:
        used.size > 0 ? [`Fills ${counted(counts.filled, 'gap')} between ${planes} slices.`] : [],
      warnings:
        used.size > 0
          ? warnings
          : ['No two drawn slices have a gap to fill between them.', ...warnings],
    };
  },
});

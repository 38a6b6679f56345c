import { z } from 'zod';
import { field } from '../../api/fields.ts';
import { AXES, invert, perAxis } from '../../geometry/affine.ts';
import { TIE_NUDGE_MM } from '../../geometry/grid.ts';
import type { LabelArray } from '../../labels/atlas.ts';
import { censusOf } from '../../labels/census.ts';
import { appendRun, mergePatches, type Patch } from '../../labels/patch.ts';
import { sheetOf } from '../../labels/sheet.ts';
import { forEachInSlab } from '../../labels/slab.ts';
import { idsIn, maskWhere, windowOn, type Window } from '../../labels/window.ts';
import { counted, listed } from '../../wording.ts';
import { blendOf, keyAt, type Key } from '../blending.ts';
import { MIDLINE_FIELD } from '../fields.ts';
import { plansFor, type Plan } from '../gaps.ts';
import { normalOf, PLANES } from '../places.ts';
import { areFew, subjectsOf, SUBJECTS_FIELD } from '../subjects.ts';
import { labelTool } from '../tool.ts';

function fill(
  window: Window,
  [ids, id]: [LabelArray, number],
  whole: Uint8Array,
  { mask, reaches, toPlane, gaps }: Plan,
): Patch[] {
  const [m, keys] = [invert(toPlane), new Map<number, Key>()];
  const box = gaps.length > 0 && censusOf(window, mask).get(1)?.box;
  if (!box) return [];
  const [min, max] = [box.min, box.max].map((index) => perAxis((a) => index[a] + window.corner[a]));
  // A shape that crosses the midline must be seen to go on beyond its hemisphere.
  const own = windowOn(window.whole, { min, max }, 0, 3);
  return gaps.map(({ low, high, depths }) => {
    const [a, b] = depths.map(
      (depth) => keys.get(depth) ?? keyAt(sheetOf(own, toPlane, depth), window, whole, mask),
    );
    keys.set(depths[1], b);
    const [holds, runs] = [blendOf(a, b, toPlane), [] as number[]];
    const slab = { toPlane, low: low + TIE_NUDGE_MM, high: high - TIE_NUDGE_MM };
    forEachInSlab(own, slab, (at, u, v, w) => {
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
    const normals = plane === 'auto' ? AXES : [normalOf(plane)];
    const rules = { normals, widestMm: widest, midlineMm: across ? null : midline };
    const [used, counts] = [new Set<string>(), { filled: 0, wide: 0, passed: 0 }];
    const patches = subjectsOf(piece, labels).subjects.flatMap(({ id, family, box }) => {
      const window = windowOn(piece.grid, box, 0, 1);
      const whole = maskWhere(idsIn(window, piece.ids), (each) => family.has(each));
      return plansFor(window, whole, rules).flatMap((plan) => {
        if (plan.gaps.length > 0) used.add(PLANES[plan.normal]);
        counts.filled += plan.gaps.length;
        counts.wide += plan.wide;
        counts.passed += plan.passed;
        return fill(window, [piece.ids, id], whole, plan);
      });
    });
    const [lines, warnings]: string[][] = [[], []];
    if (used.size === 0) warnings.push('No two drawn slices have a gap to fill between them.');
    else lines.push(`Fills ${counted(counts.filled, 'gap')} between ${listed([...used])} slices.`);
    if (counts.passed > 0)
      lines.push(
        `Takes ${counted(counts.passed, 'slice')} with only a line or a speck as not drawn.`,
      );
    if (counts.wide > 0)
      warnings.push(`Leaves ${counted(counts.wide, 'gap')} wider than ${widest} mm.`);
    return { patch: mergePatches(...patches), lines, warnings };
  },
});

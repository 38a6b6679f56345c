import { mirrorLabels, type Side } from '../labels/mirror.ts';
import { changedVoxels, diffLabels, forEachRowRun, type Patch } from '../labels/patch.ts';
import { counted } from '../wording.ts';
import type { Found } from './finding.ts';
import { placeIn, placeOfLabel, volumeText, voxelsIn, type Survey } from './survey.ts';

/** An atlas that is its own mirror image but for this share is meant to be exactly so. */
const SLIP_SHARE = 0.01;
/** The voxels of a small region's border decide less than this. */
const LEAST = { mm3: 2, voxels: 16 };

/** What mirroring from one side would change, for each pair under its lower id. */
function mirrorings(survey: Survey, from: Side): { total: number; of: (id: number) => Patch } {
  const { grid, ids, runs, midlineMm, partners } = survey;
  const plan = { from, midlineMm, partners, chosen: null, protectedIds: new Set<number>() };
  const patch = diffLabels(ids, mirrorLabels(grid, ids, plan, runs).ids);
  const byPair = new Map<number, number[]>();
  forEachRowRun(patch, grid.dims[0], grid.dims[0], (...run) => {
    for (const id of new Set(
      run.slice(2).map((each) => Math.min(each, partners.get(each) ?? each)),
    )) {
      if (!byPair.has(id)) byPair.set(id, []);
      byPair.get(id)?.push(...run);
    }
  });
  return { total: changedVoxels(patch), of: (id) => Uint32Array.from(byPair.get(id) ?? []) };
}

/** `percent` is the difference of the sides' volumes, as a share of the larger, that is allowed. */
export function findAsymmetry(survey: Survey, percent: number, notes: string[]): Found[] {
  const { grid, halves, partners, voxelMm3 } = survey;
  const lowerIds = new Set([...halves.keys()].map((id) => Math.min(id, partners.get(id) ?? id)));
  const pairs = [...lowerIds].map((id) => {
    const ids = [...new Set([id, partners.get(id) ?? id])];
    const on = (side: Side): number =>
      ids.reduce((sum, each) => sum + voxelsIn(halves.get(each)?.[side] ?? []), 0);
    return { id, ids, left: on('left'), right: on('right') };
  });
  const oneSided = pairs.filter(
    ({ left, right }) => 20 * Math.min(left, right) < Math.max(left, right),
  );
  if (2 * oneSided.length > pairs.length) {
    notes.push('Most labels lie on one side only, so the sides are not compared.');
    return [];
  }
  const copies = { left: mirrorings(survey, 'left'), right: mirrorings(survey, 'right') };
  const total = pairs.reduce((sum, { left }) => sum + left, 0);
  const exact = copies.left.total < SLIP_SHARE * total;
  return pairs.flatMap(({ id, ids, left, right }) => {
    const sides: Side[] = left < right ? ['right', 'left'] : ['left', 'right'];
    const [patch, excess] = [copies[sides[0]].of(id), Math.abs(left - right)];
    const uneven =
      excess > (percent / 100) * Math.max(left, right) &&
      excess >= Math.max(LEAST.voxels, LEAST.mm3 / voxelMm3);
    if (!uneven && !(exact && patch.length > 0)) return [];
    const present = ids.toSorted((a, b) => +halves.has(b) - +halves.has(a));
    const differing = changedVoxels(patch);
    return {
      ids: present,
      text: uneven
        ? `${volumeText(left * voxelMm3)} on the left, ${volumeText(right * voxelMm3)} on the right`
        : `Differs from its mirror image in ${counted(differing, 'voxel')}`,
      atMm: uneven
        ? placeOfLabel(survey, present[0])
        : placeIn(
            grid,
            [...patch].filter((_, n) => n % 4 < 2),
          ),
      volumeMm3: (uneven ? excess : differing) * voxelMm3,
      fixes: sides.map((side) => ({ title: `Copy the ${side}`, patch: copies[side].of(id) })),
    };
  });
}

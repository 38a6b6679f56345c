import { invert, perAxis, transformPoint } from '../geometry/affine.ts';
import { sliceStepMm, TIE_NUDGE_MM, voxelOfOffset, voxelSizeMm } from '../geometry/grid.ts';
import { childrenById } from '../labels/hierarchy.ts';
import { defaultName, labelsById } from '../labels/table.ts';
import { rounded } from '../wording.ts';
import type { Found } from './finding.ts';
import { contactsOf, placeOfLabel, regionOf, volumeText, type Survey } from './survey.ts';

/** A coarser grid is tried at this many shifts along each axis. */
const SHIFTS = 3;
const PLACEMENTS = SHIFTS ** 3;

const volumeOf = ({ census, voxelMm3 }: Survey, id: number): number =>
  (census.get(id)?.voxels ?? 0) * voxelMm3;

/** It can join the neighbours that it borders most. Siblings come first, as that spares coarser levels. */
function wholeLabel(survey: Survey, id: number, text: string): Found {
  const { table, nameOf, partners } = survey;
  const byId = labelsById(table);
  const isSibling = (other: number): number => +(byId.get(other)?.parent === byId.get(id)?.parent);
  const heirs = contactsOf(survey, regionOf(survey, id))
    .flatMap(([other]) => (other && other !== partners.get(id) ? other : []))
    .sort((a, b) => isSibling(b) - isSibling(a));
  const merges = heirs.slice(0, 2).map((into) => ({ title: `Merge into ${nameOf(into)}`, into }));
  const fixes = merges.length > 0 ? merges : [{ title: 'Delete', into: 0 }];
  return {
    ids: [id],
    text,
    atMm: placeOfLabel(survey, id),
    volumeMm3: volumeOf(survey, id),
    fixes: fixes.map((fix) => ({ ...fix, dissolve: id })),
  };
}

export function findUnnamed(survey: Survey, notes: string[]): Found[] {
  const unnamed = [...survey.census.keys()].filter((id) => survey.nameOf(id) === defaultName(id));
  if (unnamed.length > 1 && unnamed.length === survey.census.size) {
    notes.push('No label has a name. A label table would name them.');
    return [];
  }
  return unnamed.map((id) =>
    wholeLabel(survey, id, `${volumeText(volumeOf(survey, id))} with no name`),
  );
}

export function findEmpty({ table, census }: Survey): Found[] {
  const children = childrenById(table);
  return table.labels
    .filter(({ id }) => !census.has(id) && !children.has(id))
    .map(({ id }) => ({
      ids: [id],
      text: 'In the table, but in no voxel',
      atMm: null,
      volumeMm3: 0,
      fixes: [{ title: 'Delete', dissolve: id, into: 0 }],
    }));
}

/** Both sides count together, be it under one id or two. */
export function findSmall(survey: Survey, belowMm3: number): Found[] {
  return [...survey.census.keys()].flatMap((id) => {
    const pair = [...new Set([id, survey.partners.get(id) ?? id])];
    const mm3 = pair.reduce((sum, each) => sum + volumeOf(survey, each), 0);
    const text = volumeText(mm3) + (pair.length > 1 ? ' with its partner' : '');
    return mm3 < belowMm3 * (1 - 1e-6) ? wholeLabel(survey, id, text) : [];
  });
}

/** In how many placements of an upright grid of that spacing no voxel centre falls in the label. */
function placementsMissing(survey: Survey, id: number, spacingMm: number): number {
  const { grid } = survey;
  const [region, toGrid, stepMm] = [regionOf(survey, id), invert(grid.affine), spacingMm / SHIFTS];
  const reachMm = perAxis((axis) => 1.5 * sliceStepMm(grid, axis));
  const hit = new Set<number>();
  const shiftOf = (index: number): number => ((index % SHIFTS) + SHIFTS) % SHIFTS;
  for (let n = 0; n < region.length && hit.size < PLACEMENTS; n += 2) {
    const [[i, j, k], length] = [voxelOfOffset(grid, region[n]), region[n + 1]];
    const [from, to] = [i, i + length - 1].map((end) => transformPoint(grid.affine, [end, j, k]));
    const low = perAxis((a) => Math.ceil((Math.min(from[a], to[a]) - reachMm[a]) / stepMm));
    const high = perAxis((a) => (Math.max(from[a], to[a]) + reachMm[a]) / stepMm);
    for (let z = low[2]; z <= high[2]; z++) {
      for (let y = low[1]; y <= high[1]; y++) {
        for (let x = low[0]; x <= high[0]; x++) {
          const worldMm = perAxis((a) => [x, y, z][a] * stepMm + TIE_NUDGE_MM);
          const [u, v, w] = transformPoint(toGrid, worldMm).map(Math.round);
          if (v !== j || w !== k || u < i || u >= i + length) continue;
          hit.add(shiftOf(x) + SHIFTS * (shiftOf(y) + SHIFTS * shiftOf(z)));
        }
      }
    }
  }
  return PLACEMENTS - hit.size;
}

/** Jung et al. (2021), 2.3.2: thin regions come and go with where a functional scan's voxels fall. */
export function findLost(survey: Survey, spacingMm: number): Found[] {
  if (spacingMm < Math.min(...voxelSizeMm(survey.grid))) return [];
  return [...survey.census.keys()].flatMap((id) => {
    const missing = placementsMissing(survey, id, spacingMm);
    const text = `Lost in ${missing} of ${PLACEMENTS} placements of a ${rounded(spacingMm)} mm grid`;
    return missing > 0 ? wholeLabel(survey, id, text) : [];
  });
}

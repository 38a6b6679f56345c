import { expandIds } from '../curation/fields.ts';
import { pairSides, type SideRules } from '../curation/sides.ts';
import type { Atlas, LabelArray } from '../labels/atlas.ts';
import { runsOf } from '../labels/runs.ts';
import { sidesAreKnown } from '../volume.ts';
import { findAsymmetry } from './asymmetry.ts';
import { KIND_NAMES, type Finding, type FindingKind, type Found } from './finding.ts';
import { findHoles } from './holes.ts';
import { findIslands } from './islands.ts';
import { findJumps } from './jumps.ts';
import { findEmpty, findLost, findSmall, findUnnamed } from './regions.ts';
import { findWrongSides } from './sides.ts';
import { surveyOf } from './survey.ts';
import { findStrays } from './tissue.ts';

export interface Criteria extends SideRules {
  labels: readonly number[];
  below: number;
  resolution: number;
  asymmetry: number;
  depth: number;
}

/** Within a kind the worst come first: the most voxels, or the smallest region. */
export function checkAtlas(
  atlas: Atlas,
  tissue: LabelArray | undefined,
  criteria: Criteria,
  kinds: readonly FindingKind[] = KIND_NAMES,
): { findings: Finding[]; notes: string[] } {
  const chosen = expandIds(atlas.table, criteria.labels);
  const isChosen = (id: number): boolean => chosen.size === 0 || chosen.has(id);
  const runs = runsOf(atlas.ids, atlas.grid.dims[0]);
  const hasSides = sidesAreKnown(atlas.header) || criteria.assumeSides;
  const pairing = hasSides ? pairSides(atlas, criteria, runs) : null;
  const survey = surveyOf(atlas, runs, criteria.midline, pairing?.partners ?? new Map());
  const notes = hasSides
    ? []
    : ['The header does not say where left is, so the sides are not compared.'];
  if (pairing?.likely) {
    notes.push(
      `The ids seem to differ by side. Set the id offset to ${pairing.likely} to pair them.`,
    );
  }
  const searches: Record<FindingKind, () => Found[]> = {
    sides: () => (pairing ? findWrongSides(survey, pairing.pairs) : []),
    unnamed: () => findUnnamed(survey, notes),
    islands: () => findIslands(survey),
    holes: () => findHoles(survey, isChosen),
    jumps: () => findJumps(survey),
    asymmetry: () => (hasSides ? findAsymmetry(survey, criteria.asymmetry, notes) : []),
    tissue: () => (tissue ? findStrays(survey, tissue, criteria.depth) : []),
    empty: () => findEmpty(survey),
    small: () => findSmall(survey, criteria.below),
    lost: () => findLost(survey, criteria.resolution),
  };
  const findings = kinds.flatMap((kind) => {
    const sign = kind === 'small' || kind === 'lost' ? 1 : -1;
    return searches[kind]()
      .filter(({ ids }) => ids.some(isChosen))
      .sort((a, b) => sign * (a.volumeMm3 - b.volumeMm3) || a.ids[0] - b.ids[0])
      .map(({ spot, ...found }) => {
        const key = [kind, found.ids[0], ...(spot ? [spot] : [])].join(':');
        return { key, kind, name: survey.nameOf(found.ids[0]), ...found };
      });
  });
  return { findings, notes };
}

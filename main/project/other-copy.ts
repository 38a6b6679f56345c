import type { Database } from 'better-sqlite3';
import type { Baseline, OtherCopy } from '../../core/api/comparing.ts';
import { planDifferences } from '../../core/comparing/plan-changes.ts';
import type { MergedPair } from '../../core/merging/record.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { readAlignments } from './alignments.ts';
import { lastMerge, lastSharedRevision, rowHash } from './ancestry.ts';
import { baselineAt, baselineNow } from './baseline.ts';
import { lastRevision } from './journal.ts';
import { readLayers } from './layers.ts';
import { readSurfaces } from './pieces.ts';
import { readPlans } from './plans.ts';
import type { Project } from './project.ts';
import { readRemarks } from './remarks.ts';

interface Past extends Pick<OtherCopy, 'since' | 'bases'> {
  plans: Baseline['plans'];
}

/** `side` says whose ids the baseline's layers have. */
function pastOf(then: Baseline, since: string, side: 'mine' | 'theirs', pairs: MergedPair[]): Past {
  const bases = pairs.flatMap((pair) => {
    const base = then.layers.find(({ layer }) => layer.id === pair[side]);
    return base ? { ...pair, base } : [];
  });
  return { since, bases, plans: then.plans };
}

/** The latest state that both have taken in: that of a merge either way, or where they parted. */
function commonPast(own: Project, other: Project): Past {
  const [shared, taken, given] = own.read((a) =>
    other.read((b) => [lastSharedRevision(a, b), lastMerge(a, b), lastMerge(b, a)] as const),
  );
  const [isTaken, isGiven] = [taken, given].map((each) => !!each && each.revision >= (shared ?? 0));
  if (given && isGiven && (!taken || !isTaken || given.revision >= taken.at)) {
    const pairs = given.layers.map(({ mine, theirs }) => ({
      mine: theirs,
      theirs: mine,
      swaps: [],
    }));
    const since = `step ${given.revision}, which the other copy has merged`;
    return pastOf(baselineAt(own, given.revision), since, 'mine', pairs);
  }
  if (taken && isTaken) {
    const since = `the merge at step ${taken.at}`;
    return pastOf(baselineAt(other, taken.revision), since, 'theirs', taken.layers);
  }
  if (shared === null) return { since: null, bases: [], plans: [] };
  const then = baselineAt(own, shared);
  const pairs = then.layers.map(({ layer: { id } }) => ({ mine: id, theirs: id, swaps: [] }));
  return pastOf(then, `step ${shared}, the last that both share`, 'mine', pairs);
}

/** All that is neither labels nor a plan, by a name that two copies would agree on. */
function holdings(db: Database): string[] {
  const layers = readLayers(db);
  const nameOf = (scan: number): string => layers.find(({ id }) => id === scan)?.name ?? 'a scan';
  return [
    ...layers.filter(({ kind }) => kind === 'image').map(({ name }) => `image ${name}`),
    ...readSurfaces(db).flatMap((surface) =>
      piecesOf([surface]).map(({ name }) => `surface ${surface.name} (${name})`),
    ),
    ...readAlignments(db).map(({ id, setup }) => `alignment ${id}, of ${nameOf(setup.scan)},`),
  ];
}

export function readOtherCopy(own: Project, other: Project): OtherCopy {
  const [theirs, { plans: oldPlans, ...past }] = [baselineNow(other), commonPast(own, other)];
  const [held, known] = [own.read(holdings), new Set(own.read(readRemarks).map(({ id }) => id))];
  const [fromOld, fromMine] = [oldPlans, own.read(readPlans)].map(
    (plans) => new Set(planDifferences(plans, theirs.plans).map(({ plan }) => plan)),
  );
  const dropped = past.bases
    .filter((pair) => !theirs.layers.some(({ layer }) => layer.id === pair.theirs))
    .map(
      ({ base }) => `The other copy has removed the layer ${base.layer.name}. That is not merged.`,
    );
  return other.read((db) => ({
    ...theirs,
    ...past,
    revision: lastRevision(db),
    row: rowHash(db, lastRevision(db)) ?? '',
    remarks: readRemarks(db).filter(({ id }) => !known.has(id)),
    unmerged: [
      ...holdings(db)
        .filter((each) => !held.includes(each))
        .map((each) => `The ${each} is only in the other copy, and is not merged.`),
      ...[...fromMine]
        .filter((plan) => fromOld.has(plan))
        .map((plan) => `The plan ${plan} differs in the other copy. Plans are not merged.`),
      ...dropped,
    ],
  }));
}

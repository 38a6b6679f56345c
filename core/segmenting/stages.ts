import { STAGE_NAMES, type SegmentRecord, type SegmentSetup, type StageName } from './record.ts';

interface Stage {
  title: string;
  /** The earlier stages whose first results it reads. */
  needs: StageName[];
  /** What its layers are called. It counts as done while the first, which has its name, is there. */
  results: Record<string, string>;
}

/** The pipeline's steps as the app shows them: those that must run together are one. */
export const STAGES: Record<StageName, Stage> = {
  alignment: { title: 'Alignment', needs: [], results: {} },
  t2: { title: 'T2 on the T1', needs: [], results: { t2: 'Aligned T2' } },
  mask: { title: 'Brain', needs: ['alignment', 't2'], results: { mask: 'Brain mask' } },
  tissue: {
    title: 'Bias and tissues',
    needs: ['alignment', 't2', 'mask'],
    results: {
      tissue: 'Tissue classes',
      corrected: 'Corrected T1',
      csf: 'CSF probability',
      grey: 'Grey probability',
      white: 'White probability',
    },
  },
  ratio: { title: 'T1 over T2', needs: ['t2', 'mask'], results: { ratio: 'Ratio image' } },
  fiveClasses: {
    title: 'Five classes',
    needs: ['alignment', 'tissue'],
    results: { fiveClasses: 'Five tissue classes' },
  },
  vessels: { title: 'Vessels', needs: ['fiveClasses'], results: { vessels: 'Vessel mask' } },
  cortex: { title: 'Cortex', needs: ['fiveClasses'], results: { cortex: 'Cortex mask' } },
  thickness: {
    title: 'Thickness',
    needs: ['tissue', 'cortex'],
    results: { thickness: 'Thickness', curvature: 'Curvature', area: 'Area' },
  },
  atlases: { title: 'Atlases', needs: ['alignment', 'tissue', 'cortex'], results: {} },
  surfaces: { title: 'Surfaces', needs: ['t2', 'fiveClasses', 'vessels'], results: {} },
};

export type Made<Item> = Item & { segment: SegmentRecord };

/** A scan's results in the stages' order. Of two that are the same result, the later counts. */
export function resultsOf<Item extends { id: number; segment?: SegmentRecord }>(
  items: readonly Item[],
  scan: number,
): Made<Item>[] {
  const own = items.filter((item): item is Made<Item> => item.segment?.setup.scan === scan);
  const byKey = new Map(
    own.toSorted((a, b) => a.id - b.id).map((each) => [keyOf(each.segment), each]),
  );
  const place = ({ segment }: Made<Item>): number => STAGE_NAMES.indexOf(segment.stage);
  return [...byKey.values()].sort((a, b) => place(a) - place(b) || a.id - b.id);
}

export const keyOf = ({ stage, result }: Pick<SegmentRecord, 'stage' | 'result'>): string =>
  `${stage} ${result}`;

export const titleOf = ({ stage, result }: Pick<SegmentRecord, 'stage' | 'result'>): string =>
  (Object.hasOwn(STAGES[stage].results, result) && STAGES[stage].results[result]) || result;

/** An atlas or a shape is as good as the next. */
export const isFirst = ({ stage, result }: Pick<SegmentRecord, 'stage' | 'result'>): boolean =>
  result === stage || !(stage in STAGES[stage].results);

/** By stage: the mark of its first result as that is now, or the alignment's id. */
export type Marks = Partial<Record<StageName, number>>;

/** All that a stage's results depend on. */
export function basisOf(stage: StageName, setup: SegmentSetup, marks: Marks): string {
  const settings = Object.entries(setup.parameters).filter(([name]) => name !== 'surfaces');
  const own = stage === 't2' ? setup.t2 : stage === 'tissue' ? settings.sort() : null;
  const needed = STAGES[stage].needs.map((each) =>
    each === 't2' && !setup.t2 ? null : marks[each],
  );
  return JSON.stringify([own, ...needed]);
}

export type Standing = 'done' | 'stale' | 'missing';

/**
 * The stages that a setup asks for, in order. One that follows a stale or a missing one is stale.
 * `records` come oldest first.
 */
export function standingsOf(
  setup: SegmentSetup,
  records: readonly SegmentRecord[],
  marks: Marks,
  hasAtlas: boolean,
): Map<StageName, Standing> {
  const wanted: Partial<Record<StageName, unknown>> = {
    ...{ t2: setup.t2, ratio: setup.t2, atlases: hasAtlas },
    surfaces: setup.parameters.surfaces,
  };
  const standings = new Map<StageName, Standing>();
  function standingOf(stage: StageName): Standing {
    if (stage === 'alignment') return marks.alignment ? 'done' : 'missing';
    const record = records.findLast((each) => each.stage === stage && isFirst(each));
    if (!record) return 'missing';
    const follows = STAGES[stage].needs.some((each) => (standings.get(each) ?? 'done') !== 'done');
    return follows || record.basis !== basisOf(stage, setup, marks) ? 'stale' : 'done';
  }
  for (const stage of STAGE_NAMES)
    if (!(stage in wanted) || wanted[stage]) standings.set(stage, standingOf(stage));
  return standings;
}

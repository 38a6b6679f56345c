import { join } from 'node:path';
import { writeSheet } from '../../../core/formats/csv.ts';
import { unguarded } from '../../../core/formats/points/cells.ts';
import { writeTsv } from '../../../core/release/tables.ts';
import { ANY_FILE } from '../../files/scope.ts';
import type { Outcome } from '../running.ts';
import { ownFolderOf } from './derivatives.ts';
import type { Summary } from './deriving.ts';
import type { Kind } from './kinds.ts';
import { OUTLYING, robustScores } from './outliers.ts';
import { prefixOf, type Scan } from './scan.ts';
import { cellsOf, readLines } from './sheets.ts';

export const GROUP_FILES = { page: 'index.html', table: 'group.csv', regions: 'group_regions.csv' };

const VERDICTS = ['failed', 'outlier', 'doubtful', 'good'] as const;

/** One scan among the others. */
export interface Member extends Scan, Omit<Summary, 'verdict'>, Pick<Outcome, 'status'> {
  name: string;
  verdict: (typeof VERDICTS)[number];
  scores: Record<string, number>;
  /** The largest of them in size. Null among too few scans. */
  outlierScore: number | null;
  /** From the output folder. Null if it has none. */
  page: string | null;
}

const NOTHING: Summary = {
  template: '',
  verdict: 'failed',
  reasons: [],
  warnings: [],
  measures: {},
  thumbnails: [],
};

export function membersOf(scans: Scan[], outcomes: Outcome[], { measures }: Kind): Member[] {
  const summaries = outcomes.map(({ value }) => ({
    ...NOTHING,
    ...(value as Summary | undefined),
  }));
  const scores = robustScores(
    summaries.map((each) => each.measures),
    measures,
  );
  return scans.map((scan, n) => {
    const [{ status, failure, files }, summary] = [outcomes[n], summaries[n]];
    const sizes = Object.values(scores[n]).map(Math.abs);
    const outlierScore = sizes.length > 0 ? Math.max(...sizes) : null;
    return {
      ...{
        ...scan,
        ...summary,
        status,
        outlierScore,
        name: prefixOf(scan.entities),
        scores: scores[n],
      },
      verdict: failure ? 'failed' : (outlierScore ?? 0) > OUTLYING ? 'outlier' : summary.verdict,
      reasons: failure ? [failure] : summary.reasons,
      page: files.length > 0 ? `${ownFolderOf(scan.entities)}/qc.html` : null,
    };
  });
}

/** Those that most need a look come first. */
export function byUrgency(members: readonly Member[]): Member[] {
  return [...members].sort(
    (a, b) =>
      VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) ||
      (b.outlierScore ?? 0) - (a.outlierScore ?? 0),
  );
}

const covariatesOf = (scans: readonly Scan[]): string[] => [
  ...new Set(scans.flatMap(({ covariates }) => Object.keys(covariates))),
];
const ID_COLUMNS = ['scan', 'participant_id', 'session_id'];
const idsOf = ({ name, entities: { sub, ses } }: Member): string[] => [
  name,
  `sub-${sub}`,
  ses ? `ses-${ses}` : '',
];

export function groupTable(members: Member[], { measures }: Kind): string {
  const [covariates, names] = [covariatesOf(members), measures.map(({ name }) => name)];
  const own = [...ID_COLUMNS, 'verdict', 'outlierScore', ...names, 'file', 'reasons'];
  const headings = covariates.map((name) => (own.includes(name) ? `${name}_given` : name));
  return writeSheet(
    [...own, ...headings],
    members.map((member) => [
      ...[...idsOf(member), member.verdict, member.outlierScore],
      ...names.map((name) => member.measures[name]),
      ...[member.path, member.reasons.join(' ')],
      ...covariates.map((name) => member.covariates[name]),
    ]),
  );
}

/** The scans' own tables, one below the other. */
export async function regionsTable(folder: string, members: Member[], kind: Kind): Promise<string> {
  const rows: string[][] = [];
  let columns: string[] = [];
  for (const member of members.filter(({ status }) => status !== 'failed')) {
    const path = join(folder, ownFolderOf(member.entities), kind.regions);
    // A template without atlases gives none.
    const [headings = columns, ...own] = await readLines(ANY_FILE, path).then(cellsOf, () => []);
    columns = headings;
    for (const cells of own) rows.push([...idsOf(member), ...cells.map((cell) => unguarded(cell))]);
  }
  return writeSheet([...ID_COLUMNS, ...columns], rows);
}

/** The animals that have files, with what is the same in all their scans. */
export function participantsTable(members: Member[]): string {
  const kept = members.filter(({ page }) => page);
  const covariates = covariatesOf(kept).filter((name) => name !== 'participant_id');
  const rows = [...new Set(kept.map(({ entities }) => entities.sub))].map((sub) => {
    const own = kept.filter(({ entities }) => entities.sub === sub);
    const stated = covariates.map((name) => new Set(own.map((each) => each.covariates[name])));
    return [`sub-${sub}`, ...stated.map((values) => (values.size === 1 ? [...values][0] : ''))];
  });
  return writeTsv(['participant_id', ...covariates], rows);
}

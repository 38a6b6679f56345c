import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Problem } from '../../../core/problem.ts';
import { listed } from '../../../core/wording.ts';
import { canRead, isFolder, type Scope } from '../../files/scope.ts';
import { entitiesOf, labelOf, prefixOf, type Cohort, type Scan } from './scan.ts';
import { cellsOf, readLines } from './sheets.ts';

export const DESCRIPTION = 'dataset_description.json';
export const PARTICIPANTS = 'participants.tsv';

function pathsIn(scope: Scope, folder: string, pattern: RegExp): string[] {
  if (!isFolder(scope, folder)) return [];
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => join(folder, name));
}

const subjectsIn = (scope: Scope, root: string): string[] =>
  pathsIn(scope, root, /^sub-/).filter((path) => isFolder(scope, path));

export function isBids(scope: Scope, path: string): boolean {
  if (!isFolder(scope, path)) return false;
  return canRead(scope, join(path, DESCRIPTION)) || subjectsIn(scope, path).length > 0;
}

function imagesIn(scope: Scope, anat: string, suffix: string): string[] {
  const all = pathsIn(scope, anat, new RegExp(`^sub-.*_${suffix}\\.nii(\\.gz)?$`));
  return all.filter(
    (path) => !all.includes(`${path}.gz`) && (entitiesOf(path).part ?? 'mag') === 'mag',
  );
}

/** Of the session's T2s, the first that has the most entities in common with the T1. */
function partnerOf(t1: string, t2s: string[]): string | undefined {
  const own = Object.entries(entitiesOf(t1));
  const shared = (t2: string): number =>
    own.filter(([key, label]) => entitiesOf(t2)[key] === label).length;
  return [...t2s].sort((a, b) => shared(b) - shared(a))[0];
}

async function participantsOf(
  scope: Scope,
  root: string,
): Promise<Map<string, Scan['covariates']>> {
  const path = join(root, PARTICIPANTS);
  if (!canRead(scope, path)) return new Map();
  const [headings = [], ...rows] = cellsOf(await readLines(scope, path));
  const id = Math.max(0, headings.indexOf('participant_id'));
  return new Map(
    rows.map((cells) => [
      labelOf((cells[id] ?? '').replace(/^sub-/, '')),
      Object.fromEntries(
        headings.flatMap((name, n) => (n === id || !name ? [] : [[name, cells[n] ?? '']])),
      ),
    ]),
  );
}

/** Each image with that suffix, in every session and run. `partner` names the input that takes its T2. */
export async function scansOfBids(
  scope: Scope,
  root: string,
  suffix: string,
  partner?: string,
): Promise<Cohort> {
  const [participants, scans] = [await participantsOf(scope, root), [] as Scan[]];
  const [without, warnings]: string[][] = [[], []];
  for (const subject of subjectsIn(scope, root)) {
    const before = scans.length;
    for (const visit of [subject, ...pathsIn(scope, subject, /^ses-/)]) {
      const anat = join(visit, 'anat');
      for (const path of imagesIn(scope, anat, suffix)) {
        const [entities, t2] = [entitiesOf(path), partnerOf(path, imagesIn(scope, anat, 'T2w'))];
        const inputs = partner && t2 ? { [partner]: [t2] } : {};
        scans.push({ path, entities, inputs, covariates: participants.get(entities.sub) ?? {} });
      }
    }
    if (scans.length === before) without.push(basename(subject));
  }
  if (scans.length === 0) {
    throw new Problem(
      `${root}: It holds no sub-*/anat/*_${suffix}.nii.gz, with or without sessions.`,
      'Give the top folder of a BIDS data set, or the scans themselves.',
    );
  }
  if (without.length > 0) warnings.push(`${root}: There is no ${suffix} of ${listed(without)}.`);
  const alone = scans.filter(({ inputs }) => partner && !inputs[partner]);
  if (alone.length > 0 && alone.length < scans.length) {
    const names = listed(alone.map(({ entities }) => prefixOf(entities)));
    warnings.push(`${root}: There is no T2w for ${names}, so not all scans are treated alike.`);
  }
  return { scans, warnings };
}

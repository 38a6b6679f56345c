import { resolve, sep } from 'node:path';
import { stemOf } from '../../../core/project/naming.ts';
import { requireWithin, type Scope } from '../../files/scope.ts';
import { isBids, scansOfBids } from './bids.ts';
import { isList, scansOfList } from './lists.ts';
import { entitiesOf, inOrder, labelOf, prefixOf, type Cohort, type Scan } from './scan.ts';

export interface Seeking {
  /** Of the images that a BIDS folder gives. */
  suffix: string;
  /** The input that takes a BIDS scan's T2. */
  partner?: string;
  /** The inputs that a list may give for each scan. */
  inputs: string[];
}

export function areMany(scope: Scope, paths: readonly string[]): boolean {
  return paths.length > 1 || isList(paths[0]) || isBids(scope, paths[0]);
}

/** Some disks ignore letter case. */
const slotOf = ({ entities }: Scan): string => prefixOf(entities).toLowerCase();

/** After their files, and where those have one name, after the nearest folder that differs. */
function nameAnimals(scans: Scan[]): void {
  const labels = scans.map(({ path }) => stemOf(path).split(sep).reverse().map(labelOf));
  scans.forEach((scan, n) => {
    const [own] = labels[n];
    const alike = labels.filter(([other]) => other.toLowerCase() === own.toLowerCase());
    const telling = labels[n].find(
      (label, up) => up > 0 && alike.some((other) => other[up] !== label),
    );
    scan.entities = inOrder({ ...scan.entities, sub: (telling ?? own) || 'scan' });
  });
}

/** Gives each scan after the first of its name the next that is free, by changing one entity. */
function setApart(scans: Scan[], taken: Set<string>, key: 'sub' | 'run'): Scan[] {
  const all = new Set(scans.map(slotOf));
  return scans.filter((scan) => {
    const [{ sub }, isTaken] = [scan.entities, taken.has(slotOf(scan))];
    for (let n = 2; isTaken && (taken.has(slotOf(scan)) || all.has(slotOf(scan))); n++)
      scan.entities = inOrder({ ...scan.entities, [key]: key === 'run' ? `${n}` : `${sub}n${n}` });
    taken.add(slotOf(scan));
    return isTaken;
  });
}

/** The scans that files, lists and BIDS folders stand for, each with a name of its own. */
export async function cohortOf(
  scope: Scope,
  paths: readonly string[],
  seeking: Seeking,
): Promise<Cohort> {
  const [found, warnings]: [Map<string, Scan>, string[]] = [new Map(), []];
  for (const path of paths.map((each) => resolve(each))) {
    requireWithin(scope, path);
    const own: Cohort = isBids(scope, path)
      ? await scansOfBids(scope, path, seeking.suffix, seeking.partner)
      : {
          scans: isList(path)
            ? await scansOfList(scope, path, seeking.inputs)
            : [{ path, entities: entitiesOf(path), inputs: {}, covariates: {} }],
          warnings: [],
        };
    warnings.push(...own.warnings);
    for (const scan of own.scans) {
      if (found.has(scan.path)) warnings.push(`${scan.path}: It is given twice, and taken once.`);
      else found.set(scan.path, scan);
    }
  }
  const scans = [...found.values()];
  const [named, unnamed] = [true, false].map((is) =>
    scans.filter(({ entities }) => !!entities.sub === is),
  );
  nameAnimals(unnamed);
  const taken = new Set<string>();
  for (const { path, entities } of [
    ...setApart(named, taken, 'run'),
    ...setApart(unnamed, taken, 'sub'),
  ])
    warnings.push(`${path}: Another scan has its name, so it is called ${prefixOf(entities)}.`);
  return { scans, warnings };
}

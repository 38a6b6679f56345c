import { basename } from 'node:path';
import { stemOf } from '../../../core/project/naming.ts';

/** BIDS's key and label pairs, in their order, from `sub` on. */
export type Entities = Record<string, string>;

export interface Scan {
  path: string;
  entities: Entities;
  /** Further files of its own, such as its T2, by the operation's names for its inputs. */
  inputs: Record<string, string[]>;
  /** What its table says of the animal. */
  covariates: Record<string, string>;
}

export interface Cohort {
  scans: Scan[];
  warnings: string[];
}

/** Those that an anatomical scan may have, in the standard's order. */
const SOURCE_ENTITIES = ['sub', 'ses', 'task', 'acq', 'ce', 'rec', 'run', 'echo', 'part', 'chunk'];

/** A label has only plain letters and digits. */
export const labelOf = (text: string): string => text.normalize('NFKD').replace(/[^a-z\d]/gi, '');

export function inOrder(entities: Entities): Entities {
  return Object.fromEntries(
    SOURCE_ENTITIES.flatMap((key) => (entities[key] ? [[key, entities[key]]] : [])),
  );
}

/** None unless the file is named as BIDS has it. */
export function entitiesOf(path: string): Entities {
  const pairs = stemOf(basename(path))
    .split('_')
    .flatMap((part) => [/^([a-z]+)-(.+)$/.exec(part) ?? []].filter(({ length }) => length > 0));
  if (pairs[0]?.[1] !== 'sub') return {};
  return inOrder(Object.fromEntries(pairs.map(([, key, label]) => [key, labelOf(label)])));
}

/** What its derivatives' names start with, such as "sub-01_ses-2_run-1". */
export const prefixOf = (entities: Entities): string =>
  Object.entries(entities)
    .map((pair) => pair.join('-'))
    .join('_');

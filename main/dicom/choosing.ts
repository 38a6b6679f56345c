import { Problem } from '../../core/problem.ts';
import type { SourceFile } from '../../core/provenance/record.ts';
import type { Volume } from '../../core/volume.ts';
import { listed } from '../../core/wording.ts';
import type { Scope } from '../files/scope.ts';
import { convertGroup, titleOf, type Part } from './converting.ts';
import { surveySeries, type Group } from './grouping.ts';

/** A converted series, or an average. Nothing in it tells of the patient or of the files' names. */
export interface Scan {
  name: string;
  volume: Volume;
  sources: SourceFile[];
}

/** The files and folders that were given, and the series in them. */
export interface Offer {
  scope: Scope;
  subject: string;
  groups: Group[];
  warnings: string[];
}

export async function offerOf(scope: Scope, paths: readonly string[]): Promise<Offer> {
  // A noted file would bring its name into the project.
  const unnoted = { ...scope, sources: undefined };
  const { groups, warnings } = await surveySeries(unnoted, paths);
  return { scope: unnoted, subject: listed(paths, 1), groups, warnings };
}

export function scanOf({ subject, warnings }: Offer, part: Part): Scan {
  const { outcome, source } = part;
  if (typeof outcome === 'string')
    throw new Problem(`${subject}: Series ${titleOf(part)}: ${outcome}`);
  const volume = { ...outcome, warnings: [...warnings, ...outcome.warnings] };
  return { name: titleOf(part), volume, sources: [source] };
}

export const groupIdOf = (id: string): string => id.replace(/[a-z]+$/, '');

/** Converts one series after the other, in the order of the ids. "5" stands for "5a" and "5b". */
export async function* partsOf(offer: Offer, ids: readonly string[]): AsyncGenerator<Part> {
  const { scope, subject, groups } = offer;
  const absent = (id: string, present: (Group | Part)[]): Problem =>
    new Problem(
      `${subject}: It has no series ${id}.`,
      `Choose from ${listed(present.map(titleOf), 12)}.`,
    );
  const wanted = new Map<Group, string[]>();
  for (const id of ids) {
    const group = groups.find((each) => each.id === groupIdOf(id));
    if (!group) throw absent(id, groups);
    wanted.set(group, [...(wanted.get(group) ?? []), id]);
  }
  for (const [group, own] of wanted) {
    const parts = await convertGroup(scope, group);
    const unknown = own.find((id) => ![group, ...parts].some((each) => each.id === id));
    if (unknown) throw absent(unknown, parts);
    yield* parts.filter(({ id }) => own.includes(id) || own.includes(group.id));
  }
}

/** For where one volume is wanted, and nobody has said which. */
export async function onlyScan(offer: Offer): Promise<Scan> {
  const { scope, subject, groups } = offer;
  const parts = groups.length === 1 ? await convertGroup(scope, groups[0]) : [];
  if (parts.length === 1) return scanOf(offer, parts[0]);
  const titles = (parts.length > 0 ? parts : groups).map(titleOf);
  throw new Problem(
    `${subject}: It holds ${titles.length} DICOM series: ${listed(titles)}.`,
    'See them with "earbar dicom list", and give --series to "dicom convert" or "project create".',
  );
}

export async function readDicom(scope: Scope, path: string): Promise<Volume> {
  const { volume, sources } = await onlyScan(await offerOf(scope, [path]));
  scope.sources?.set(path, sources[0]);
  return volume;
}

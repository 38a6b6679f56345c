import type { DataSet } from 'dicom-parser';
import type { Series } from '../../core/api/dicom.ts';
import { startsAsDicom } from '../../core/formats/dicom.ts';
import { Problem } from '../../core/problem.ts';
import { counted, listed } from '../../core/wording.ts';
import { firstBytes } from '../files/bytes.ts';
import { concerning } from '../files/errors.ts';
import { isFolder, sizeOf, type Scope } from '../files/scope.ts';
import { findFiles } from './finding.ts';
import { descriptionOf, parse, ROWS, textOf } from './headers.ts';

/** Most headers end within the first. Few private blocks push one beyond the second. */
const HEADER_BYTES = [1 << 15, 1 << 24];
const FILES_AT_ONCE = 16;

/** The files of one series, before any is converted. */
export interface Group extends Pick<
  Series,
  'id' | 'study' | 'description' | 'modality' | 'position'
> {
  paths: string[];
  /** Its name and id, which must not be stored. */
  animal: string;
}

export interface Survey {
  groups: Group[];
  /** Each study's animal and date. They must not be stored. */
  studies: string[];
  warnings: string[];
}

type Entry = ReturnType<typeof entryOf>;

async function headerOf(scope: Scope, path: string): Promise<DataSet | 'other' | 'damaged'> {
  for (const most of HEADER_BYTES) {
    const bytes = await firstBytes(scope, path, most);
    if (!startsAsDicom(bytes)) return 'other';
    const { tags, isWhole } = parse(bytes, ROWS);
    if (tags?.elements[ROWS]) return tags;
    // Reports and DICOMDIR files hold no image.
    if (isWhole && bytes.length === sizeOf(scope, path)) return 'other';
  }
  return 'damaged';
}

function entryOf(tags: DataSet): Omit<Group, 'id' | 'study'> & {
  number: number;
  date: string;
  studyKey: string;
} {
  const text = (tag: string): string => textOf(tags, `x${tag}`);
  const code = (tag: string): string => /^[A-Z]{0,8}/.exec(text(tag))?.[0] ?? '';
  const animal = [text('00100010').replace(/\^+/g, ' ').trim(), text('00100020')];
  return {
    description: descriptionOf(tags),
    modality: code('00080060'),
    position: code('00185100'),
    paths: [],
    number: Math.abs(parseInt(text('00200011'))) || 0,
    animal: [...new Set(animal)].filter(Boolean).join(', '),
    date: text('00080020').replace(/^(\d{4})(\d\d)/, '$1-$2-'),
    studyKey: [text('00080020'), text('0020000d'), ...animal].join(' '),
  };
}

function numbered(entries: Entry[]): Omit<Survey, 'warnings'> {
  const keys = [...new Set(entries.map(({ studyKey }) => studyKey))].sort();
  const studies: string[] = [];
  const uses = new Map<number, number>();
  const groups = entries
    .map((entry) => ({ ...entry, study: keys.indexOf(entry.studyKey) + 1 }))
    .sort((a, b) => a.study - b.study || a.number - b.number)
    .map(({ number, animal, date, study, description, modality, position, paths }) => {
      studies[study - 1] = [animal, date].filter(Boolean).join(', ');
      const use = (uses.get(number) ?? 0) + 1;
      uses.set(number, use);
      const id = use > 1 ? `${number}-${use}` : `${number}`;
      return { id, study, description, modality, position, paths, animal };
    });
  return { groups, studies };
}

/** Sorts DICOM files into series by their headers. A file stands for its whole series. */
export async function surveySeries(
  scope: Scope,
  paths: readonly string[],
  progress: (fraction: number) => void = () => undefined,
): Promise<Survey> {
  const subject = listed(paths, 1);
  const found = await concerning(subject, () => findFiles(scope, paths));
  const [files, entries, asked] = [[...found.files], new Map<string, Entry>(), new Set<Entry>()];
  let { unreadable } = found;
  for (let at = 0; at < files.length; at += FILES_AT_ONCE) {
    const some = files.slice(at, at + FILES_AT_ONCE);
    const headers = await Promise.all(
      some.map(([path]) => headerOf(scope, path).catch(() => 'damaged' as const)),
    );
    for (const [n, tags] of headers.entries()) {
      const [path, isAsked] = some[n];
      if (tags === 'damaged' && isAsked) unreadable++;
      if (typeof tags === 'string') continue;
      const key = ['x0020000e', 'x00200011', 'x00100020'].map((tag) => tags.string(tag)).join();
      const entry = entries.get(key) ?? entryOf(tags);
      entries.set(key, entry);
      entry.paths.push(path);
      if (isAsked) asked.add(entry);
    }
    progress(at / files.length);
  }
  const lost = `${counted(unreadable, 'file')} could not be read`;
  if (asked.size === 0) {
    const what = isFolder(scope, paths[0]) ? 'It is a folder with' : 'It holds';
    throw new Problem(
      `${subject}: ${what} no DICOM image${unreadable > 0 ? `, and ${lost}` : ''}.`,
      'Name a file that is a volume, or DICOM files that are whole and neither zipped nor deflated.',
    );
  }
  const warnings = unreadable > 0 ? [`${lost}, so a series may lack slices.`] : [];
  return { ...numbered([...asked]), warnings };
}

export function animalWarnings(groups: readonly Group[]): string[] {
  const animals = new Set(groups.map(({ animal }) => animal));
  return animals.size > 1 ? ['The series name more than one animal. Check the study of each.'] : [];
}

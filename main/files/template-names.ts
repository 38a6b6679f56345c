import { basename, join } from 'node:path';
import type { Role, TemplateFile } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import { hasVolumeExtension, stemOf } from '../../core/project/naming.ts';
import { listed } from '../../core/wording.ts';
import { listFolder } from './folders.ts';
import { canRead, type Scope } from './scope.ts';
import { headerPath } from './volumes.ts';

export const NMT = /NMT_v2\.\d+_a?sym(_05mm|_fh)?/i;
const word = (pattern: string): RegExp => new RegExp(`(?<![a-z])(${pattern})(?![a-z])`, 'i');
const NOT_AN_IMAGE = word('\\w*mask|atlas|labels?|d?seg|segmentation|probseg|prior|sd|variance');
const STRIPPED = word('brain|SS|stripped');

const DEEPEST = 4;
const MOST_FILES = 5000;

export const stem = (path: string): string => stemOf(basename(path));

/** Of a volume in two files, only the header counts. */
export const isVolume = (scope: Scope, path: string): boolean =>
  hasVolumeExtension(path) && headerPath(scope, path) === path;

export function volumesIn(scope: Scope, folder: string): string[] {
  return listFolder(scope, folder)
    .entries.filter(({ path, isFolder }) => !isFolder && isVolume(scope, path))
    .map(({ path }) => path);
}

export function foldersIn(scope: Scope, folder: string): string[] {
  return listFolder(scope, folder)
    .entries.filter(({ name, isFolder }) => isFolder && name !== '__MACOSX')
    .map(({ path }) => path);
}

/** The shallowest come first. A folder that cannot be read is passed over. */
export function filesBelow(scope: Scope, top: string): string[] {
  const [files, queue] = [[] as string[], [{ folder: top, depth: 1 }]];
  for (const { folder, depth } of queue) {
    if (files.length + queue.length > MOST_FILES && depth > 1) break;
    try {
      for (const { path, name, isFolder } of listFolder(scope, folder).entries) {
        if (!isFolder) files.push(path);
        else if (depth < DEEPEST && name !== '__MACOSX')
          queue.push({ folder: path, depth: depth + 1 });
      }
    } catch (error) {
      if (folder === top) throw error;
    }
  }
  return files;
}

/** "CHARM_in_NMT_v2.0_sym_05mm" gives "CHARM". */
export function shortName(path: string): string {
  const name = stem(path).replace(NMT, '');
  return name.replace(/(_atlas)?_in_$/, '').replace(/^_|_$/g, '') || stem(path);
}

function theOne(role: string, paths: string[], remedy: string): string | undefined {
  if (paths.length < 2) return paths[0];
  throw new Problem(`${listed(paths.map((p) => basename(p)))} could each be the ${role}.`, remedy);
}

/** The roles that common words in the names of a folder's volumes give them. */
export function rolesByWords(scope: Scope, folder: string): TemplateFile[] {
  const paths = volumesIn(scope, folder);
  const named = (pattern: RegExp, among = paths): string[] =>
    among.filter((path) => pattern.test(stem(path)));
  const images = paths.filter((path) => !NOT_AN_IMAGE.test(stem(path)));
  const t2s = named(word('T2w?'), images);
  const own = named(new RegExp(`^(template|${NMT.source})(_SS|_brain)?$`, 'i'));
  const t1s = own.length > 0 ? own : named(word('T1w?'), images);
  const isHead = (path: string): boolean => !STRIPPED.test(stem(path));
  const rename = 'Name the one to use template.nii.gz.';
  const t1 = theOne('template', t1s.filter(isHead), rename);
  const brains = named(STRIPPED, t1s);

  const exact = named(/^(brain_?)?mask$/i);
  const brainMasks = named(/(?<!LR_)brain[-_]?mask$/i);
  const bare = named(/(?<!(cortical|cerebellum|head|GM|WM|CSF))[-_]mask$/i);
  const masks = [exact, brainMasks].find((some) => some.length > 0) ?? bare;
  const mask = theOne('brain mask', masks, 'Name the one to use brainmask.nii.gz.');
  const brain = t1 && mask && brains.length > 1 ? undefined : theOne('template', brains, rename);

  const supplement = join(folder, 'supplemental_masks');
  const others = [...paths, ...(canRead(scope, supplement) ? volumesIn(scope, supplement) : [])]
    .filter((path) => ![...t1s, ...t2s, mask].includes(path))
    .map((file): [string, TemplateFile] => [shortName(file), { role: 'other', file }]);
  return [
    ...Object.entries({ t1, brain, mask, t2: t2s.find(isHead) ?? t2s[0] }).flatMap(
      ([role, file]) => (file ? { role: role as Role, file } : []),
    ),
    ...new Map(others).values(),
  ];
}

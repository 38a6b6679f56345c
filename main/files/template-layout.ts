import { basename, dirname, join } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { hasVolumeExtension, stemOf } from '../../core/project/naming.ts';
import { listed } from '../../core/wording.ts';
import { listFolder } from './folders.ts';
import { canRead, type Scope } from './scope.ts';

/** What the names in a template's folder say that its files are. */
export interface Layout {
  name: string;
  head?: string;
  stripped?: string;
  brainMask?: string;
  t2?: string;
  /** Volumes whose names give no role, by their short names. */
  others: Map<string, string>;
  notes: string[];
}

const NMT = /NMT_v2\.\d+_a?sym(_05mm|_fh)?/i;
const VARIANT = new RegExp(`^${NMT.source}$`, 'i');
const word = (pattern: string): RegExp => new RegExp(`(?<![a-z])(${pattern})(?![a-z])`, 'i');
const NOT_AN_IMAGE = word('\\w*mask|atlas|labels?|d?seg|segmentation|probseg|prior|sd|variance');
const STRIPPED = word('brain|SS|stripped');

/** Finer scans than this gain from the 0.25 mm atlases, which take eight times as long to read. */
const FINE_MM = 0.375;

const stem = (path: string): string => stemOf(basename(path));

function volumesIn(scope: Scope, folder: string): string[] {
  return listFolder(scope, folder)
    .entries.filter(({ name }) => hasVolumeExtension(name) && !/\.img(\.gz)?$/i.test(name))
    .map(({ path }) => path);
}

function theOne(role: string, paths: string[], remedy: string): string | undefined {
  if (paths.length < 2) return paths[0];
  throw new Problem(`${listed(paths.map((p) => basename(p)))} could each be the ${role}.`, remedy);
}

/** "CHARM_in_NMT_v2.0_sym_05mm" gives "CHARM". */
function shortName(path: string): string {
  const name = stem(path).replace(NMT, '');
  return name.replace(/(_atlas)?_in_$/, '').replace(/^_|_$/g, '') || stem(path);
}

function layoutOf(scope: Scope, folder: string): Layout {
  const paths = volumesIn(scope, folder);
  const named = (pattern: RegExp, among = paths): string[] =>
    among.filter((path) => pattern.test(stem(path)));
  const images = paths.filter((path) => !NOT_AN_IMAGE.test(stem(path)));
  const t2s = named(word('T2w?'), images);
  const own = named(new RegExp(`^(template|${NMT.source})(_SS|_brain)?$`, 'i'));
  const t1s = own.length > 0 ? own : named(word('T1w?'), images);
  const isHead = (path: string): boolean => !STRIPPED.test(stem(path));
  const rename = 'Name the one to use template.nii.gz.';
  const head = theOne('template', t1s.filter(isHead), rename);
  const brains = named(STRIPPED, t1s);

  const exact = named(/^(brain_?)?mask$/i);
  const brainMasks = named(/(?<!LR_)brain[-_]?mask$/i);
  const bare = named(/(?<!(cortical|cerebellum|head|GM|WM|CSF))[-_]mask$/i);
  const masks = [exact, brainMasks].find((some) => some.length > 0) ?? bare;
  const brainMask = theOne('brain mask', masks, 'Name the one to use brainmask.nii.gz.');
  const stripped = head && brainMask ? undefined : theOne('template', brains, rename);

  const supplement = join(folder, 'supplemental_masks');
  const others = new Map<string, string>();
  for (const path of [
    ...paths,
    ...(canRead(scope, supplement) ? volumesIn(scope, supplement) : []),
  ]) {
    if (![...t1s, ...t2s, brainMask].includes(path)) others.set(shortName(path), path);
  }
  const t2 = t2s.find(isHead) ?? t2s[0];
  return { name: basename(folder), head, stripped, brainMask, t2, others, notes: [] };
}

/** The NMT variants in a folder, the most suitable first. Full-head grids are the costliest. */
function variantsIn(scope: Scope, folder: string, voxelMm: number): string[] {
  const order = voxelMm < FINE_MM ? ['', '_fh', '_05mm'] : ['_05mm', '', '_fh'];
  const place = (name: string): number => order.indexOf(NMT.exec(name)?.[1]?.toLowerCase() ?? '');
  return listFolder(scope, folder)
    .entries.filter(({ name, isFolder }) => isFolder && VARIANT.test(name))
    .sort((a, b) => place(a.name) - place(b.name))
    .map(({ path }) => path);
}

/** The variants of one package share a space, so one may fill another's gaps. */
function borrow(layout: Layout, from: Layout, everything: boolean): void {
  const taken: string[] = [];
  if (!layout.head && !layout.stripped && (from.head ?? from.stripped)) {
    [layout.head, layout.stripped] = [from.head, from.stripped];
    taken.push('T1');
  }
  if (!layout.brainMask && from.brainMask) {
    layout.brainMask = from.brainMask;
    taken.push('brain mask');
  }
  for (const [name, path] of everything ? from.others : []) {
    if (layout.others.has(name)) continue;
    layout.others.set(name, path);
    taken.push(name);
  }
  if (taken.length === 0) return;
  layout.notes.push(`${layout.name} has no ${listed(taken)}, so that of ${from.name} is used.`);
}

/** Finds the files of an NMT v2 package, of one of its variants, or of a plain folder. */
export function findLayout(scope: Scope, given: string, voxelMm: number): Layout {
  const { path } = listFolder(scope, given);
  const variants = variantsIn(scope, path, voxelMm);
  const folder = variants[0] ?? path;
  const layout = layoutOf(scope, folder);
  if (variants.length > 1) {
    layout.notes.push(`Of the package's variants, ${layout.name} suits the scan's voxel size.`);
  }
  if (!VARIANT.test(layout.name) || !canRead(scope, dirname(folder))) return layout;
  // The symmetric and asymmetric templates are different spaces.
  const family = (name: string): string => name.replace(/_05mm$|_fh$/i, '');
  for (const sibling of variantsIn(scope, dirname(folder), voxelMm)) {
    if (sibling === folder || family(basename(sibling)) !== family(layout.name)) continue;
    borrow(layout, layoutOf(scope, sibling), variants.length > 0);
  }
  return layout;
}

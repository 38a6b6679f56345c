import { basename, dirname, join } from 'node:path';
import { decodeText } from '../../core/formats/text.ts';
import { D99_NOTICE, knownByT1 } from '../../core/library/known.ts';
import { readTemplateManifest, TEMPLATE_MANIFEST } from '../../core/library/manifest.ts';
import { factsOf, isT1, UNKNOWN, withPaths } from '../../core/library/roles.ts';
import type { Facts, TemplateFile } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import { noticeFor } from './atlases.ts';
import { wholeFile } from './bytes.ts';
import { codeOf, concerning } from './errors.ts';
import { listFolder } from './folders.ts';
import { canRead, type Scope } from './scope.ts';
import { rolesIn } from './template-known.ts';
import { foldersIn, stem, volumesIn } from './template-names.ts';
import { nmtLayout, variantsIn } from './template-nmt.ts';

/** What the files of a template are. Their paths are absolute. */
export interface Layout {
  name: string;
  files: TemplateFile[];
  notes: string[];
  /** What its manifest says, if it has one. */
  stated?: Partial<Facts>;
  /** The folders of an NMT v2 package that it was chosen from. */
  variants?: string[];
}

const MOST_MANIFEST_BYTES = 1 << 22;
const MOST_WRAPPERS = 4;

export function publishedAs({ files }: Pick<Layout, 'files'>): ReturnType<typeof knownByT1> {
  return files
    .filter(isT1)
    .map(({ file }) => knownByT1(stem(file)))
    .find(Boolean);
}

/** D99's notice goes wherever a copy of it does. */
export function factsOfLayout(layout: Layout, given?: Partial<Facts>): Facts {
  const facts = factsOf(given, layout.stated, publishedAs(layout));
  const holdsD99 = layout.files.some(({ file }) => noticeFor(basename(file)));
  if (!holdsD99 || facts.terms.includes(D99_NOTICE)) return facts;
  const own = facts.terms === UNKNOWN ? "The template's own are unknown" : facts.terms;
  return { ...facts, terms: `${own.replace(/\.$/, '')}. ${D99_NOTICE}` };
}

/** Goes down through folders that only wrap another, as an archive's do. */
export function unwrapped(scope: Scope, given: string): string {
  let { path } = listFolder(scope, given);
  for (let n = 0; n < MOST_WRAPPERS; n++) {
    const folders = foldersIn(scope, path);
    const isHere =
      canRead(scope, join(path, TEMPLATE_MANIFEST)) ||
      volumesIn(scope, path).length + variantsIn(scope, path).length > 0;
    if (isHere || folders.length !== 1) break;
    [path] = folders;
  }
  return path;
}

async function manifestLayout(scope: Scope, path: string): Promise<Layout> {
  const text = decodeText(await wholeFile(scope, path, MOST_MANIFEST_BYTES));
  const { name, files, ...stated } = readTemplateManifest(text);
  const folder = dirname(path);
  const absolute = withPaths(files, (file) => join(folder, file));
  return { name: name || basename(folder), files: absolute, notes: [], stated };
}

/** By a folder's manifest, or else by its files' names. `voxelMm` chooses among the variants of NMT v2. */
export function findLayout(scope: Scope, given: string, voxelMm = 0.5): Promise<Layout> {
  return concerning(given, () => {
    try {
      const folder = unwrapped(scope, given);
      const manifest = join(folder, TEMPLATE_MANIFEST);
      if (canRead(scope, manifest))
        return concerning(TEMPLATE_MANIFEST, () => manifestLayout(scope, manifest));
      const nmt = nmtLayout(scope, folder, voxelMm);
      return nmt ?? { name: basename(folder), files: rolesIn(scope, folder), notes: [] };
    } catch (error) {
      if (codeOf(error) !== 'ENOTDIR') throw error;
      throw new Problem('It is not a folder.', 'Name the folder that holds the template.');
    }
  });
}

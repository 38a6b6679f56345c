import { basename, dirname, join } from 'node:path';
import { isT1, type TemplateFile } from '../../core/library/roles.ts';
import { listed } from '../../core/wording.ts';
import { canRead, type Scope } from './scope.ts';
import { rolesIn } from './template-known.ts';
import type { Layout } from './template-layout.ts';
import { foldersIn, NMT, shortName, volumesIn } from './template-names.ts';

const VARIANT = new RegExp(`^${NMT.source}$`, 'i');

/** Finer scans than this gain from the 0.25 mm atlases, which take eight times as long to read. */
const FINE_MM = 0.375;

/** The symmetric and asymmetric templates are different spaces. */
const family = (folder: string): string => basename(folder).replace(/_05mm$|_fh$/i, '');

/** The NMT variants in a folder, the most suitable first. Full-head grids are the costliest. */
export function variantsIn(scope: Scope, folder: string, voxelMm = 0.5): string[] {
  const order = voxelMm < FINE_MM ? ['', '_fh', '_05mm'] : ['_05mm', '', '_fh'];
  const place = (path: string): number =>
    order.indexOf(NMT.exec(basename(path))?.[1]?.toLowerCase() ?? '');
  // A package has the name of one of its variants, but holds folders in place of volumes.
  const isPackage = (path: string): boolean =>
    volumesIn(scope, path).length === 0 &&
    foldersIn(scope, path).some((each) => VARIANT.test(basename(each)));
  return foldersIn(scope, folder)
    .filter((path) => VARIANT.test(basename(path)) && !isPackage(path))
    .sort((a, b) => place(a) - place(b));
}

/** The variants of one package share a space, so one may fill another's gaps. */
function borrow(layout: Layout, from: string, files: TemplateFile[], everything: boolean): void {
  const nameOf = (each: TemplateFile): string =>
    isT1(each) ? 'T1' : each.role === 'mask' ? 'brain mask' : shortName(each.file);
  const own = new Set(layout.files.map(nameOf));
  const isWanted = (each: TemplateFile): boolean =>
    isT1(each) || each.role === 'mask' || (everything && each.role !== 't2');
  const lent = files.filter((each) => isWanted(each) && !own.has(nameOf(each)));
  if (lent.length === 0) return;
  layout.files.push(...lent);
  const taken = listed([...new Set(lent.map(nameOf))]);
  layout.notes.push(`${layout.name} has no ${taken}, so that of ${basename(from)} is used.`);
}

function surfacesOf(scope: Scope, variant: string): TemplateFile[] {
  const folder = join(dirname(variant), `${family(variant)}_surfaces`);
  return ['lh', 'rh']
    .flatMap((side) => ['white', 'mid', 'gray'].map((shape) => `${side}.${shape}_surface.rsl.gii`))
    .map((name): TemplateFile => ({ role: 'surface', file: join(folder, name) }))
    .filter(({ file }) => canRead(scope, file));
}

/** The files of an NMT v2 package or of one of its variants. Null for any other folder. */
export function nmtLayout(scope: Scope, given: string, voxelMm: number): Layout | null {
  const variants = variantsIn(scope, given, voxelMm);
  const folder = variants[0] ?? given;
  const name = basename(folder);
  if (!VARIANT.test(name)) return null;
  const layout: Layout = { name, files: rolesIn(scope, folder), notes: [], variants };
  if (variants.length > 1)
    layout.notes.push(`Of the package's variants, ${name} suits the scan's voxel size.`);
  if (!canRead(scope, dirname(folder))) return layout;
  for (const sibling of variantsIn(scope, dirname(folder), voxelMm)) {
    if (sibling === folder || family(sibling) !== family(folder)) continue;
    borrow(layout, sibling, rolesIn(scope, sibling), variants.length > 0);
  }
  layout.files.push(...surfacesOf(scope, folder));
  return layout;
}

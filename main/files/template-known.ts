import { basename, dirname, join, sep } from 'node:path';
import { fits, knownByT1, type Known } from '../../core/library/known.ts';
import { isRepeatable, isT1, overriding, ROLES } from '../../core/library/roles.ts';
import type { TemplateFile } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import { listed } from '../../core/wording.ts';
import { canRead, type Scope } from './scope.ts';
import { filesBelow, isVolume, rolesByWords, stem, volumesIn } from './template-names.ts';

/** Where two files have one name, the first counts. */
function filesOf(scope: Scope, known: Known, paths: string[]): TemplateFile[] {
  return ROLES.flatMap((role) => {
    const isOfKind = (path: string): boolean =>
      role === 'surface' || role === 'landmarks' || isVolume(scope, path);
    const found = (known.names[role] ?? [])
      .flatMap((pattern) => paths.filter((path) => fits(pattern, stem(path)) && isOfKind(path)))
      .filter((path, n, all) => all.findIndex((other) => stem(other) === stem(path)) === n);
    return found.slice(0, isRepeatable(role) ? undefined : 1).map((file) => {
      const table = join(dirname(file), `${stem(file)}.txt`);
      return {
        role,
        file,
        ...(role === 'tissue' && known.classes && { classes: known.classes }),
        ...(role === 'atlas' && canRead(scope, table) && { table }),
      };
    });
  });
}

/** The published template that has a T1 among the paths, and the folder of that. */
function publishedAmong(paths: string[]): { known: Known; home: string } | undefined {
  const found = paths.flatMap((path) => {
    const known = knownByT1(stem(path));
    return known ? { known, home: dirname(path), depth: path.split(sep).length } : [];
  });
  const nearest = found.filter(({ depth }) => depth === found[0].depth);
  const names = new Set(nearest.map(({ known, home }) => `${known.name} in ${basename(home)}`));
  if (names.size < 2) return nearest[0];
  throw new Problem(
    `It holds several templates: ${listed([...names])}.`,
    "Name one template's folder, or give each file its role.",
  );
}

/** A published template's names count before common words, which still place what a lab has added. */
export function rolesIn(scope: Scope, folder: string): TemplateFile[] {
  const volumes = volumesIn(scope, folder);
  let [byWords, ambiguity]: [TemplateFile[], unknown] = [[], null];
  try {
    byWords = rolesByWords(scope, folder);
  } catch (error) {
    ambiguity = error;
  }
  const t1s = byWords.filter(isT1).map(({ file }) => file);
  const below = (): string[] => filesBelow(scope, folder).filter((path) => isVolume(scope, path));
  const published = publishedAmong([t1s, volumes].find((some) => some.length > 0) ?? below());
  if (!published && ambiguity) throw ambiguity;
  if (!published) return byWords;
  const paths = filesBelow(scope, folder);
  const own = paths.filter(
    (path) => path.startsWith(published.home + sep) || !isVolume(scope, path),
  );
  const files = overriding(byWords, filesOf(scope, published.known, own));
  // Atlases keep the order of their names, whatever their role.
  const place = ({ file }: TemplateFile): number => paths.indexOf(file);
  return files.sort((a, b) => place(a) - place(b));
}

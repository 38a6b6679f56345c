import { existsSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Storage } from '../../core/formats/volumes/format.ts';
import { offeredWriters, VOLUME_FORMATS, writerFor } from '../../core/formats/volumes/index.ts';
import { Problem } from '../../core/problem.ts';
import { canRead, requireWithin, uploadOf, type Scope } from './scope.ts';

const ENDING = /\.([^.\\/]+)(\.gz|\.bz2)?$/i;
const PAIRS = VOLUME_FORMATS.flatMap(({ pair }) => pair ?? []);

function split(path: string): { stem: string; ending: string; zip: string } {
  const [, zip = ''] = /(\.gz|\.bz2)$/i.exec(path) ?? [];
  const unzipped = path.slice(0, path.length - zip.length);
  const [whole = '', ending = ''] = ENDING.exec(unzipped) ?? [];
  const stem = unzipped.slice(0, unzipped.length - whole.length);
  return { stem, ending: ending.toLowerCase(), zip };
}

/** The names that the same stem has with another ending: in either letter case, zipped or not. */
function namesakes(path: string, ending: string): string[] {
  const { stem, zip } = split(path);
  // A zipped and an unzipped pair may lie side by side, and hold different volumes.
  const zips = zip ? ['.gz', '.GZ', '', '.bz2'] : ['', '.gz', '.GZ', '.bz2'];
  return zips.flatMap((z) =>
    [ending.toLowerCase(), ending.toUpperCase()].map((e) => `${stem}.${e}${z}`),
  );
}

/** A file that came as bytes has only such files beside it. */
function isBeside(scope: Scope, path: string, other: string): boolean {
  return uploadOf(scope, path) ? uploadOf(scope, other) !== undefined : canRead(scope, other);
}

export function companion(scope: Scope, path: string, ending: string): string | undefined {
  return namesakes(path, ending).find((candidate) => isBeside(scope, path, candidate));
}

/** The endings that the header may have, if the name is that of a file of bare voxels. */
export function headerEndings(path: string): string[] {
  const { ending } = split(path);
  return [...new Set(PAIRS.filter(({ voxels }) => voxels.includes(ending)).map((p) => p.header))];
}

/** The file that holds a volume's header. */
export function headerPath(scope: Scope, path: string): string {
  // AFNI's users name a dataset without its ending.
  if (/\+(orig|acpc|tlrc)\.?$/.test(path) && !canRead(scope, path))
    return companion(scope, `${path.replace(/\.$/, '')}.BRIK`, 'head') ?? path;
  return headerEndings(path).flatMap((ending) => companion(scope, path, ending) ?? [])[0] ?? path;
}

/** A stranger's header could name any file as its voxels, so only its own folder is open to it. */
function namedFile(scope: Scope, header: string, name: string): string {
  const plain = name.replaceAll('\\', '/');
  const below = relative(dirname(header), resolve(dirname(header), plain));
  const staysBelow = below.split(sep)[0] !== '..' && !isAbsolute(below);
  const beside = join(dirname(header), basename(plain));
  const uploaded = uploadOf(scope, header) !== undefined;
  if (uploaded && uploadOf(scope, beside)) return beside;
  for (const path of uploaded
    ? []
    : [...(staysBelow ? [join(dirname(header), below)] : []), beside]) {
    if (!existsSync(path) || !statSync(path).isFile()) continue;
    requireWithin(scope, path);
    return path;
  }
  throw new Problem(
    `Its voxels are in "${name}", which ${staysBelow ? 'is missing' : "lies outside the header's folder"}.`,
    uploaded ? 'Drop both files together.' : 'Put that file beside the header.',
  );
}

/** The files that hold the voxels, if the header's own does not. */
export function voxelFiles(scope: Scope, header: string, { files = [] }: Storage): string[] {
  if (Array.isArray(files)) return files.map((name) => namedFile(scope, header, name));
  const found = companion(scope, header, files.ending);
  if (found && found !== header) return [found];
  throw new Problem(
    `Its .${files.ending} file is missing.`,
    uploadOf(scope, header) ? 'Drop both files together.' : 'Put it beside the header.',
  );
}

/** The files that a volume of this name is written to: one, or a header and its voxels. */
export function volumePaths(path: string): string[] {
  const writer = writerFor(path);
  if (!writer) {
    const endings = offeredWriters('labels').map(({ ending }) => `.${ending}`);
    throw new Problem(
      `${path}: Its extension names no volume format that Earbar writes.`,
      `End the name in ${endings.join(', ')} or .hdr.`,
    );
  }
  const typed = path.slice(-writer.ending.length);
  const inCase = (part: string): string =>
    part.replace(/^\w+/, (ending) => (/^[A-Z]+\b/.test(typed) ? ending.toUpperCase() : ending));
  const named = (part: string): string =>
    part === writer.ending ? path : path.slice(0, -typed.length) + inCase(part);
  return (writer.parts ?? [writer.ending]).map(named);
}

/** Every file that reading this path may have used, as far as its name tells. */
export function inputPaths(path: string): string[] {
  const { ending } = split(path);
  const pairs = PAIRS.filter(({ header, voxels }) =>
    [header.toLowerCase(), ...voxels].includes(ending),
  );
  const endings = pairs.flatMap(({ header, voxels }) => [header, ...voxels]);
  // Only the halves of a .hdr pair are zipped alike.
  const most = endings.includes('hdr') ? 2 : Infinity;
  return [...new Set([path, ...endings.flatMap((each) => namesakes(path, each).slice(0, most))])];
}

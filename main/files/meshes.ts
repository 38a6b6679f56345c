import { describeForeign } from '../../core/formats/foreign.ts';
import { readFreesurfer, writeFreesurfer } from '../../core/formats/meshes/freesurfer.ts';
import { rootOf } from '../../core/formats/meshes/gifti-document.ts';
import { readGifti, writeGifti } from '../../core/formats/meshes/gifti.ts';
import { readObj, writeObj } from '../../core/formats/meshes/obj.ts';
import type { ParsedMesh } from '../../core/formats/meshes/parsed.ts';
import { readPly, writePly } from '../../core/formats/meshes/ply.ts';
import { isBinaryStl, readStl, writeStl } from '../../core/formats/meshes/stl.ts';
import { assumedFrame, switchPoints, type Frame } from '../../core/geometry/frames.ts';
import type { StoredMesh } from '../../core/mesh/stored.ts';
import { Problem } from '../../core/problem.ts';
import { writeBytes } from './atomic.ts';
import { firstBytes, wholeFile } from './bytes.ts';
import { concerning } from './errors.ts';
import { CODEC } from './gifti-codec.ts';
import { sizeOf, type Scope } from './scope.ts';

/** Three of the formats are read as one string, and no string can be longer. */
export const MOST_BYTES = 5e8;

interface Format {
  ending: RegExp;
  /** What its first bytes are like, where that leaves no doubt. */
  start?: RegExp;
  read(bytes: Uint8Array, path: string): ParsedMesh;
  write(mesh: StoredMesh, path: string): Uint8Array | string;
}

const FREESURFER_START = /^\xff\xff[\xfd-\xff]/;

const STL: Format = {
  ending: /\.stl$/i,
  start: /^\s*solid\b[^]*facet\s+normal/i,
  read: readStl,
  write: writeStl,
};

const FORMATS: Format[] = [
  {
    ending:
      /\.(white|smoothwm|orig|mid|midthickness|graymid|pial|inflated|sphere|sphere\.reg|surf)$/i,
    start: FREESURFER_START,
    read: readFreesurfer,
    write: writeFreesurfer,
  },
  {
    ending: /\.gii$/i,
    start: /<GIFTI\s/,
    read: (bytes) => readGifti(rootOf(bytes), CODEC),
    write: (mesh) => writeGifti(mesh, CODEC),
  },
  { ending: /\.ply$/i, start: /^ply\s+format/, read: readPly, write: writePly },
  STL,
  {
    ending: /\.obj$/i,
    start: /^\s*((#|mtllib |usemtl |[ogs] )[^\n]*\n\s*)*(v([ \t]+[-+.\de]+){3,7}\s+){2}/,
    read: readObj,
    write: writeObj,
  },
];

const formatNamed = (path: string): Format | undefined =>
  FORMATS.find(({ ending }) => ending.test(path));

export function hasMeshExtension(path: string): boolean {
  return formatNamed(path) !== undefined;
}

/** A file's first bytes, one to a character. */
export const startOf = (bytes: Uint8Array): string =>
  String.fromCharCode(...bytes.subarray(0, 1000));

function formatByContent(start: Uint8Array, size: number): Format | undefined {
  if (isBinaryStl(start, size)) return STL;
  const first = startOf(start).replace(/^\xef\xbb\xbf/, '');
  return FORMATS.find((format) => format.start?.test(first));
}

export function isMeshByContent(scope: Scope, path: string): Promise<boolean> {
  return concerning(path, async () => {
    const start = await firstBytes(scope, path, 1000);
    return formatByContent(start, sizeOf(scope, path)) !== undefined;
  });
}

export async function mayBeMesh(scope: Scope, path: string): Promise<boolean> {
  return hasMeshExtension(path) || isMeshByContent(scope, path);
}

function parseMesh(bytes: Uint8Array, path: string): ParsedMesh {
  const first = startOf(bytes).replace(/^\xef\xbb\xbf/, '');
  const format = formatByContent(bytes, bytes.length) ?? formatNamed(path);
  if (!format || /^\s*($|<(!doctype )?html|version https:|(\.\.\/)*(\.git)?\/annex)/i.test(first)) {
    throw describeForeign(bytes, 'a GIFTI, FreeSurfer, STL, PLY or OBJ mesh');
  }
  const mesh = format.read(bytes, path);
  const count = mesh.points.length / 3;
  if (mesh.triangles.length === 0)
    throw new Problem('It holds no triangles.', 'Export the surface with its faces.');
  const stray = mesh.triangles.findIndex((index) => index >= count);
  if (stray >= 0) {
    const index = mesh.triangles[stray] | 0;
    throw new Problem(
      `Face ${Math.floor(stray / 3)} names ${index < 0 ? 'a vertex that' : `vertex ${index}, which`} is not among its ${count} vertices (counting from 0).`,
      'The file is damaged; export it again.',
    );
  }
  const odd = mesh.points.findIndex((value) => !Number.isFinite(value));
  if (odd < 0) return mesh;
  throw new Problem(
    `Vertex ${Math.floor(odd / 3)} has a coordinate that is not a number.`,
    'Export it again, with points as decimal marks.',
  );
}

/** In RAS millimetres. `unstated` is the frame of a file that names none. */
export function readMesh(
  scope: Scope,
  path: string,
  unstated?: Frame,
): Promise<StoredMesh & { warnings: string[] }> {
  return concerning(path, async () => {
    const {
      frame: stated,
      warnings = [],
      ...mesh
    } = parseMesh(await wholeFile(scope, path, MOST_BYTES), path);
    if (assumedFrame(stated, unstated, warnings) === 'LPS') mesh.points = switchPoints(mesh.points);
    return { ...mesh, warnings };
  });
}

/** In the format that the path's extension names. */
export function meshBytes(path: string, mesh: StoredMesh): Uint8Array | string {
  const format = formatNamed(path);
  if (format) return format.write(mesh, path);
  throw new Problem(
    `${path}: Its extension names no mesh format.`,
    'End the name in .gii, .stl, .ply or .obj, or for FreeSurfer in .white, .pial or .surf.',
  );
}

export async function writeMesh(path: string, mesh: StoredMesh): Promise<void> {
  await writeBytes(path, meshBytes(path, mesh));
}

import { basename, dirname, join } from 'node:path';
import { describeForeign } from '../../core/formats/foreign.ts';
import { readAnnotation, writeAnnotation } from '../../core/formats/meshes/annotation.ts';
import { isCurv, readCurv, writeCurv } from '../../core/formats/meshes/curv.ts';
import { readGiftiData, writeGiftiData } from '../../core/formats/meshes/gifti-data.ts';
import { rootOf } from '../../core/formats/meshes/gifti-document.ts';
import { sideNamed } from '../../core/formats/meshes/names.ts';
import { asLabels, asValues, vertexValues, type VertexData } from '../../core/mesh/vertex-data.ts';
import { Problem } from '../../core/problem.ts';
import { writeBytes } from './atomic.ts';
import { firstBytes, wholeFile } from './bytes.ts';
import { allInOrder, concerning } from './errors.ts';
import { CODEC } from './gifti-codec.ts';
import { MOST_BYTES, startOf } from './meshes.ts';
import type { Scope } from './scope.ts';

const ANNOTATION = /\.annot$/i;
const CURV = /\.(curv|thickness|sulc|area|volume)$/i;

const isGifti = (bytes: Uint8Array): boolean => /<GIFTI\s/.test(startOf(bytes));

export function hasVertexDataExtension(path: string): boolean {
  return [/\.gii$/i, ANNOTATION, CURV].some((ending) => ending.test(path));
}

/** Whether a file has values or labels for vertices, and no surface. */
export function holdsVertexData(scope: Scope, path: string): Promise<boolean> {
  return concerning(path, async () => {
    const start = await firstBytes(scope, path, 1000);
    if (!isGifti(start)) return isCurv(start) || ANNOTATION.test(path) || CURV.test(path);
    const { buffer, byteOffset, length } = await wholeFile(scope, path, MOST_BYTES);
    return (
      !/\.(surf|coord|topo)\.gii$/i.test(path) &&
      !Buffer.from(buffer, byteOffset, length).includes('NIFTI_INTENT_POINTSET')
    );
  });
}

function parsed(bytes: Uint8Array, path: string): VertexData {
  const name = basename(path).replace(/^[lr]h\.|\.annot$/gi, '');
  if (isGifti(bytes)) return readGiftiData(rootOf(bytes), CODEC);
  if (isCurv(bytes)) return vertexValues(name, readCurv(bytes));
  // An annotation has no signature, but starts with a count that is far below 2^24.
  if (ANNOTATION.test(path) && bytes[0] === 0) return readAnnotation(bytes, name);
  throw describeForeign(bytes, 'a GIFTI or FreeSurfer file of values or labels for vertices');
}

export function readVertexData(scope: Scope, path: string): Promise<VertexData> {
  return concerning(path, async () => {
    const data = parsed(await wholeFile(scope, path, MOST_BYTES), path);
    return { ...data, side: data.side ?? sideNamed(path) };
  });
}

function encoded(
  path: string,
  data: VertexData,
): { bytes: Uint8Array | string; warnings?: string[] } {
  if (/\.gii$/i.test(path)) {
    const ending = /\.(\w+)\.gii$/.exec(path.toLowerCase())?.[1] ?? '';
    const isNumeric = ['shape', 'func', 'time'].includes(ending);
    const fitted = ending === 'label' ? asLabels(data) : isNumeric ? asValues(data) : data;
    return { bytes: writeGiftiData(fitted, ending === 'shape' ? 'SHAPE' : 'NONE', CODEC) };
  }
  if (!ANNOTATION.test(path) && !CURV.test(path)) {
    throw new Problem(
      `Its extension names no format for ${data.kind} on a surface.`,
      `End the name in ${data.kind === 'labels' ? '.label.gii or .annot' : '.shape.gii, .func.gii or .curv'}.`,
    );
  }
  if (data.maps.length > 1) {
    throw new Problem(
      `FreeSurfer's formats hold one map, and there are ${data.maps.length}.`,
      'Write GIFTI, or choose one with "earbar convert --map".',
    );
  }
  if (ANNOTATION.test(path)) return writeAnnotation(asLabels(data));
  return { bytes: writeCurv(asValues(data).maps[0].values) };
}

/** The extension decides between values and labels. Returns warnings. */
export async function writeVertexData(path: string, data: VertexData): Promise<string[]> {
  const { bytes, warnings = [] } = await concerning(path, () => encoded(path, data));
  await writeBytes(path, bytes);
  const named = sideNamed(path);
  if (named && data.side && named !== data.side)
    warnings.push(`Its name says ${named}, but its data are of the ${data.side} hemisphere.`);
  return warnings.map((text) => `${path}: ${text}`);
}

export function hemispherePaths(path: string, all: readonly VertexData[] = []): string[] {
  if (all.length === 1) return [path];
  return all.map(({ side }) => join(dirname(path), `${side?.[0]}h.${basename(path)}`));
}

export async function writeHemispheres(path: string, all: VertexData[]): Promise<string[]> {
  const paths = hemispherePaths(path, all);
  return (await allInOrder(all.map((data, n) => writeVertexData(paths[n], data)))).flat();
}

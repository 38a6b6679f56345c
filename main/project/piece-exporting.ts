import { writeGlb, type Part } from '../../core/formats/meshes/glb.ts';
import { scaleAndShift } from '../../core/geometry/affine.ts';
import { joined } from '../../core/mesh/joining.ts';
import { placeMesh } from '../../core/mesh/surface.ts';
import { Problem } from '../../core/problem.ts';
import { pieceStem, plainName, safeName } from '../../core/project/surface-names.ts';
import type { Surface } from '../../core/project/surface.ts';
import { writeBytes } from '../files/atomic.ts';
import { hasMeshExtension, writeMesh } from '../files/meshes.ts';
import { hasVertexDataExtension, writeVertexData } from '../files/vertex-data.ts';
import { unpackPiece, type PackedPiece } from './piece-packing.ts';

const isScene = (path: string): boolean => /\.glb$/i.test(path);
const BONE_WHITE = '#d9d4c7';

/** Returns warnings. */
export async function writePiece(request: {
  packed: PackedPiece;
  path: string;
}): Promise<string[]> {
  const { packed, path } = request;
  const [value, notices] = [unpackPiece(packed), packed.notice ? [packed.notice] : []];
  if ('maps' in value) return [...notices, ...(await writeVertexData(path, value))];
  const part = { ...value, name: packed.piece.name, colour: BONE_WHITE, opacity: 1 };
  await (isScene(path) ? writeBytes(path, writeGlb([part])) : writeMesh(path, value));
  return notices;
}

function requireSound({ name, points, triangles }: Part): void {
  const flaw = !points.every(Number.isFinite)
    ? 'a coordinate that is not a number'
    : triangles.some((vertex) => 3 * vertex >= points.length) &&
      `a face with a vertex that is not among its ${points.length / 3}`;
  if (flaw) throw new Problem(`${name} has ${flaw}.`, 'Hide it, and export the rest.');
}

/** Enlarged about the origin. Returns warnings. */
export async function writeParts(request: {
  parts: Part[];
  scale: number;
  path: string;
}): Promise<string[]> {
  const { scale, path } = request;
  const enlarging = scaleAndShift([scale, scale, scale], [0, 0, 0]);
  // Parts may share their points, which must be enlarged only once.
  const parts = request.parts
    .filter(({ triangles }) => triangles.length > 0)
    .map((part) => ({
      ...part,
      ...placeMesh({ ...part, points: part.points.slice() }, enlarging),
    }));
  if (parts.length === 0)
    throw new Problem('There is nothing to export.', 'Show a structure or a surface first.');
  parts.forEach(requireSound);
  await (isScene(path) ? writeBytes(path, writeGlb(parts)) : writeMesh(path, joined(parts)));
  if (scale === 1) return [];
  return [`It is ${scale} times life size, so its coordinates are not the animal's.`];
}

/** Each piece's own file name. Where surfaces share one, each has a folder. */
export function pieceFiles(surfaces: readonly Surface[]): { id: number; name: string }[] {
  const taken = new Set<string>();
  return surfaces.flatMap(({ id: surface, name: title, shapes, overlays }) => {
    const files = [...shapes, ...overlays].map((piece) => {
      // A project may come from anyone, so a stored name is not trusted to stay within the folder.
      const name = safeName(piece.fileName);
      const [isWritable, ending] =
        piece.kind === 'shape'
          ? [hasMeshExtension(name), 'surf']
          : [hasVertexDataExtension(name), piece.kind === 'labels' ? 'label' : 'shape'];
      return { id: piece.id, name: isWritable ? name : `${name}.${ending}.gii` };
    });
    const clashes = files.some(({ name }) => taken.has(name.toLowerCase()));
    const folder = clashes ? `surface_${surface}_${plainName(title)}/` : '';
    return files.map(({ id, name: own }) => {
      const cut = pieceStem(own) === own ? own.lastIndexOf('.') : pieceStem(own).length;
      let name = folder + own;
      for (let n = 2; taken.has(name.toLowerCase()); n++)
        name = `${folder}${own.slice(0, cut)}_${n}${own.slice(cut)}`;
      taken.add(name.toLowerCase());
      return { id, name };
    });
  });
}

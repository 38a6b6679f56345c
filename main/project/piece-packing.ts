import type { Side } from '../../core/labels/mirror.ts';
import { EMPTY_TABLE } from '../../core/labels/table.ts';
import { meshFlaws } from '../../core/mesh/crossings.ts';
import { statedSide, withSide } from '../../core/mesh/stored.ts';
import type { GiftiNotes, StoredMesh, SurfaceState } from '../../core/mesh/stored.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { rimsOf } from '../../core/mesh/topology.ts';
import { tableOfAll, vertexCount } from '../../core/mesh/vertex-data.ts';
import type { VertexData, VertexLabels, VertexMap } from '../../core/mesh/vertex-data.ts';
import { damage } from '../../core/project/damage.ts';
import type { Overlay, Shape } from '../../core/project/surface.ts';
import { bytesOf, voxelsFromBytes } from '../../core/volume.ts';
import { counted } from '../../core/wording.ts';
import { packFrame, type Frame, type Origin } from './packing.ts';
import { inflateFrame } from './untrusted.ts';

/** What a file said besides its arrays, which an export says again. */
interface Notes extends Pick<VertexLabels, 'metadata' | 'nameOfZero'> {
  gifti?: GiftiNotes;
  maps?: VertexMap<unknown>['gifti'][];
}

/** A shape or an overlay in the form it is stored in. */
export interface PackedPiece {
  piece: Omit<Shape, 'id'> | Omit<Overlay, 'id'>;
  side: Side | null;
  vertices: number;
  notes: Notes;
  /** The terms of use of an atlas that it was made from. */
  notice?: string;
  /** The .spec file that named it. */
  listedIn?: string;
  /** A shape's points and triangles, or an overlay's maps. */
  frames: Frame[];
}

function flawsOf(mesh: Mesh, state: SurfaceState | null): string[] {
  const { open, intersectingTriangles: crossing } = meshFlaws(mesh);
  const flaws: string[] = [];
  // A flat map is cut open by design.
  if (open && state !== 'flat') {
    const rims = rimsOf(mesh).length;
    flaws.push(`It is open${rims ? `, with ${counted(rims, 'rim')}` : ''}, so it has no inside.`);
  }
  if (crossing > 0) flaws.push(`It intersects itself, in ${counted(crossing, 'triangle')}.`);
  return flaws;
}

export function packShape(
  mesh: StoredMesh,
  origin: Origin,
  side: Side | null,
  state: SurfaceState | null,
): PackedPiece {
  const warnings = [...origin.warnings, ...flawsOf(mesh, state)];
  return {
    piece: { ...origin, warnings, kind: 'shape', state, triangles: mesh.triangles.length / 3 },
    side,
    vertices: vertexCount(mesh),
    notes: { gifti: mesh.gifti },
    frames: [mesh.points, mesh.triangles].map((array) => packFrame(bytesOf(array))),
  };
}

export function packOverlay(data: VertexData, origin: Origin): PackedPiece {
  const { kind, maps, metadata, side = null } = data;
  const [table, nameOfZero] =
    kind === 'labels' ? [tableOfAll(data), data.nameOfZero] : [EMPTY_TABLE];
  return {
    piece: { ...origin, kind, maps: maps.map(({ name }) => name), table },
    side,
    vertices: vertexCount(data),
    notes: { metadata, nameOfZero, maps: maps.map(({ gifti }) => gifti) },
    frames: maps.map(({ values }) => packFrame(bytesOf(values))),
  };
}

export function floatsOf(frame: Frame): Float32Array {
  return voxelsFromBytes('float32', inflateFrame(frame)) as Float32Array;
}

export function integersOf(frame: Frame): Uint32Array {
  return voxelsFromBytes('uint32', inflateFrame(frame)) as Uint32Array;
}

export function meshOf(frames: readonly Frame[]): Mesh {
  const [points, triangles] = [floatsOf(frames[0]), integersOf(frames[1])];
  for (const vertex of triangles) {
    if (3 * vertex >= points.length) throw damage('A stored mesh names a vertex that it lacks.');
  }
  return { points, triangles };
}

/** It states its side, even where only its file's name or its surface told that. */
export function unpackPiece({ piece, side, notes, frames }: PackedPiece): StoredMesh | VertexData {
  if (piece.kind === 'shape') {
    const mesh = { ...meshOf(frames), gifti: notes.gifti };
    return side && side !== statedSide(mesh) ? withSide(mesh, side) : mesh;
  }
  const mapsOf = <Values>(read: (frame: Frame) => Values): VertexMap<Values>[] =>
    piece.maps.map((name, n) => {
      return { name, values: read(frames[n]), gifti: notes.maps?.[n] ?? undefined };
    });
  const common = { side: side ?? undefined, metadata: notes.metadata };
  if (piece.kind === 'values') return { ...common, kind: 'values', maps: mapsOf(floatsOf) };
  const { table } = piece;
  return {
    ...common,
    kind: 'labels',
    maps: mapsOf(integersOf),
    table,
    nameOfZero: notes.nameOfZero,
  };
}

import type { Vec3 } from '../geometry/affine.ts';
import type { Side } from '../labels/mirror.ts';
import type { Mesh } from './surface.ts';

export type Metadata = [name: string, value: string][];

export const GIFTI_ENCODINGS = ['ascii', 'base64', 'gzip'] as const;
export type GiftiEncoding = (typeof GIFTI_ENCODINGS)[number];

/** What a GIFTI file said of itself, of its points and of its triangles. */
export interface GiftiNotes {
  file: Metadata;
  points: Metadata;
  triangles: Metadata;
  systems: { dataSpace: string; transformedSpace: string; matrix: number[] }[];
}

/** A mesh as it came from a file. */
export interface StoredMesh extends Mesh {
  gifti?: GiftiNotes;
  /** How it is written as GIFTI. Without it, zipped. */
  encoding?: GiftiEncoding;
  warnings?: string[];
}

export const STRUCTURE = 'AnatomicalStructurePrimary';

export function structureOf(side: Side): Metadata[number] {
  return [STRUCTURE, side === 'left' ? 'CortexLeft' : 'CortexRight'];
}

export function sideIn(metadata: Metadata): Side | undefined {
  const structure = metadata.find(([name]) => name === STRUCTURE)?.[1] ?? '';
  return /^cortex_?(left|right)$/i.exec(structure)?.[1].toLowerCase() as Side | undefined;
}

/** The hemisphere that its file says it is. */
export function statedSide({ gifti }: StoredMesh): Side | undefined {
  return gifti && sideIn([...gifti.points, ...gifti.file]);
}

/** What each state of a cortical surface is called in GIFTI: its geometry, and its depth. */
const STATES = {
  white: ['Anatomical', 'GrayWhite'],
  mid: ['Anatomical', 'MidThickness'],
  pial: ['Anatomical', 'Pial'],
  inflated: ['Inflated'],
  sphere: ['Spherical'],
  flat: ['Flat'],
};
export type SurfaceState = keyof typeof STATES;

/** A mesh that tells other programs which cortical surface it is. */
export function corticalMesh(mesh: Mesh, state: SurfaceState, side?: Side): StoredMesh {
  const keys = ['GeometricType', 'AnatomicalStructureSecondary'];
  const points: Metadata = STATES[state].map((value, n) => [keys[n], value]);
  if (side) points.unshift(structureOf(side));
  const triangles: Metadata = [['TopologicalType', state === 'flat' ? 'Cut' : 'Closed']];
  const gifti = { file: [], points, triangles, systems: [] };
  return { points: mesh.points, triangles: mesh.triangles, gifti };
}

/** What FreeSurfer records of the volume that a surface was made on. */
const OF_THE_OLD_SPACE = /^(VolGeom|SurfaceCenter)/;

/** A mapping that mirrors would turn the faces inwards, so they are then wound the other way. */
export function moveMesh(
  mesh: StoredMesh,
  move: (worldMm: Vec3) => Vec3,
  mirrors: boolean,
): StoredMesh {
  const [from, points] = [mesh.points, new Float32Array(mesh.points.length)];
  for (let n = 0; n < points.length; n += 3)
    points.set(move([from[n], from[n + 1], from[n + 2]]), n);
  const triangles = mirrors
    ? mesh.triangles.map((_, n, all) => all[n + [0, 1, -1][n % 3]])
    : mesh.triangles;
  const gifti = mesh.gifti && {
    ...mesh.gifti,
    points: mesh.gifti.points.filter(([name]) => !OF_THE_OLD_SPACE.test(name)),
    systems: [],
  };
  return { points, triangles, gifti };
}

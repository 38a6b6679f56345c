import type { Vec3 } from '../geometry/affine.ts';
import type { Side } from '../labels/mirror.ts';
import { rewound, type Mesh } from './surface.ts';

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

export function without(metadata: Metadata, key: string): Metadata {
  return metadata.filter(([name]) => name !== key);
}

/** A file with this key in its metadata holds what was estimated, and says from what. */
export const ESTIMATE = 'Estimate';

export function isEstimate({ gifti }: StoredMesh): boolean {
  return !!gifti?.file.some(([name]) => name === ESTIMATE);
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
const STATE_KEYS = ['GeometricType', 'AnatomicalStructureSecondary'];
export type SurfaceState = keyof typeof STATES;

/** The state that its file says it is in. */
export function statedState({ gifti }: StoredMesh): SurfaceState | undefined {
  const stated = new Map(gifti?.points);
  const geometry = stated.get(STATE_KEYS[0])?.replace(/^(Very|Semi)(?=Inflated)/, '');
  const depth = stated.get(STATE_KEYS[1]);
  const all = Object.keys(STATES) as SurfaceState[];
  return (
    all.find((state) => !isAnatomical(state) && STATES[state][0] === geometry) ??
    all.find((state) => isAnatomical(state) && STATES[state][1] === depth)
  );
}

/** Whether a surface in that state, or in none that is known, lies where the tissue does. */
export function isAnatomical(state?: SurfaceState): boolean {
  return !state || STATES[state][0] === 'Anatomical';
}

export function liesInScanner({ systems }: GiftiNotes): boolean {
  return systems.some(({ dataSpace }) => dataSpace.includes('SCANNER'));
}

export function withSide(mesh: StoredMesh, side: Side): StoredMesh {
  const { gifti = { file: [], points: [], triangles: [], systems: [] } } = mesh;
  const [file, points] = [gifti.file, gifti.points].map((notes) => without(notes, STRUCTURE));
  return { ...mesh, gifti: { ...gifti, file, points: [structureOf(side), ...points] } };
}

/** A mesh that tells other programs which cortical surface it is. */
export function corticalMesh(mesh: Mesh, state?: SurfaceState, side?: Side): StoredMesh {
  const points: Metadata = state ? STATES[state].map((value, n) => [STATE_KEYS[n], value]) : [];
  if (side) points.unshift(structureOf(side));
  const triangles: Metadata = state
    ? [['TopologicalType', state === 'flat' ? 'Cut' : 'Closed']]
    : [];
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
  const triangles = mirrors ? rewound(mesh.triangles) : mesh.triangles;
  const gifti = mesh.gifti && {
    ...mesh.gifti,
    points: mesh.gifti.points.filter(([name]) => !OF_THE_OLD_SPACE.test(name)),
    systems: [],
  };
  return { points, triangles, gifti };
}

import type { Database } from 'better-sqlite3';
import type { SurfaceState } from '../../core/mesh/stored.ts';
import { cornersOf } from '../../core/mesh/topology.ts';
import { distinct } from '../../core/wording.ts';
import { readFrames } from './layers.ts';
import type { Frame } from './packing.ts';
import { integersOf, type PackedPiece } from './piece-packing.ts';
import { presentPieces, type Home, type PlacedPiece } from './pieces.ts';

/** Only a piece that is new has its arrays at hand. A stored one's are read if they are needed. */
export type Member = Omit<PackedPiece, 'frames'> & { frames?: Frame[]; readFrames(): Frame[] };

/** A surface with its pieces, while it is decided where further ones belong. */
export interface Family {
  home: Home;
  members: Member[];
}

export function shapesIn({ members }: Family): Member[] {
  return members.filter(({ piece }) => piece.kind === 'shape');
}

export function stateOf({ piece }: Pick<Member, 'piece'>): SurfaceState | null {
  return piece.kind === 'shape' ? piece.state : null;
}

export function readFamilies(db: Database): Family[] {
  const families = new Map<number, Family>();
  for (const row of presentPieces(db)) {
    const family = families.get(row.home.id) ?? { home: row.home, members: [] };
    family.members.push({ ...row, readFrames: () => readFrames(db, row.id) });
    families.set(row.home.id, family);
  }
  return [...families.values()].filter((family) => shapesIn(family).length > 0);
}

/** Whether each triangle of the part is one of the whole, whichever way it is wound. */
function isCutFrom(part: Uint32Array, whole: Uint32Array, vertices: number): boolean {
  const { starts, items } = cornersOf({ points: new Float32Array(3 * vertices), triangles: whole });
  const has = (at: number, vertex: number): boolean =>
    whole[at] === vertex || whole[at + 1] === vertex || whole[at + 2] === vertex;
  for (let at = 0; at < part.length; at += 3) {
    let found = false;
    for (let n = starts[part[at]]; !found && n < starts[part[at] + 1]; n++) {
      const face = items[n] - (items[n] % 3);
      found = has(face, part[at + 1]) && has(face, part[at + 2]);
    }
    if (!found) return false;
  }
  return true;
}

/**
 * Whether a shape has the family's vertices and triangles. A flat map has only some of the triangles,
 * and a sphere that was mirrored winds them the other way.
 */
export function sharesMesh(family: Family, shape: PackedPiece): boolean {
  if (family.home.vertices !== shape.vertices) return false;
  const shapes = shapesIn(family);
  const model = shapes.find((each) => stateOf(each) !== 'flat') ?? shapes[0];
  const [theirs, own] = [model.readFrames()[1], shape.frames[1]];
  if (theirs.hash === own.hash) return true;
  const [part, whole] = (stateOf(shape) === 'flat' ? [own, theirs] : [theirs, own]).map(integersOf);
  const isCut = stateOf(shape) === 'flat' || stateOf(model) === 'flat';
  return (isCut || part.length === whole.length) && isCutFrom(part, whole, shape.vertices);
}

/** Left and right never meet. What has no side may go with either. */
export function sidesAgree({ home }: Family, { side }: PackedPiece): boolean {
  return !home.side || !side || home.side === side;
}

export function found(families: Family[], name: string, { side, vertices }: PackedPiece): Family {
  const taken = new Set(families.map(({ home }) => home.name));
  const family = { home: { id: 0, name: distinct(name, taken), side, vertices }, members: [] };
  families.push(family);
  return family;
}

/** A name that another of its pieces has is numbered. */
export function join({ home, members }: Family, packed: PackedPiece): PlacedPiece {
  const name = distinct(packed.piece.name, new Set(members.map(({ piece }) => piece.name)));
  const placed = { ...packed, piece: { ...packed.piece, name }, home };
  members.push({ ...placed, readFrames: () => packed.frames });
  return placed;
}

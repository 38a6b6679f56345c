import type { Side } from '../labels/mirror.ts';
import type { LabelTable } from '../labels/table.ts';
import type { SurfaceState } from '../mesh/stored.ts';
import type { SourceFile } from '../provenance/record.ts';
import type { SegmentRecord } from '../segmenting/record.ts';

/** What came from one file or one output. Its id is from the same series as the layers'. */
interface Piece {
  id: number;
  name: string;
  /** What it is called when it is exported. */
  fileName: string;
  /** Where it was read from, so that an export never replaces it. Empty if from no file. */
  sourcePath: string;
  /** The files that it was read from. An operation's result has no list, nor has an older project's. */
  sources?: SourceFile[];
  warnings: string[];
  segment?: SegmentRecord;
}

/**
 * One set of places for a surface's vertices. A flat map has only some of the surface's triangles. Any
 * other has them all, though a mirrored sphere winds them the other way.
 */
export interface Shape extends Piece {
  kind: 'shape';
  /** Null for a mesh that is not known to be cortex, such as a skull. */
  state: SurfaceState | null;
  triangles: number;
}

/** Values or labels for a surface's vertices. */
export interface Overlay extends Piece {
  kind: 'values' | 'labels';
  /** The names of its maps. */
  maps: string[];
  /** Empty for values. */
  table: LabelTable;
}

/** The shapes and overlays that share their vertices, such as one hemisphere's. */
export interface Surface {
  /** It stays while any piece does. */
  id: number;
  name: string;
  side: Side | null;
  vertices: number;
  /** One at least: white, mid, pial, inflated, sphere and flat in that order, then the rest. */
  shapes: Shape[];
  overlays: Overlay[];
}

export function piecesOf(surfaces: readonly Surface[]): (Shape | Overlay)[] {
  return surfaces.flatMap(({ shapes, overlays }) => [...shapes, ...overlays]);
}

/** A surface goes with its last shape. Those that are not touched stay the same objects. */
export function withoutPiece(surfaces: readonly Surface[], id: number): Surface[] {
  const others = <Kind extends Piece>(pieces: Kind[]): Kind[] =>
    pieces.filter((each) => each.id !== id);
  return surfaces.flatMap((surface) => {
    if (!piecesOf([surface]).some((each) => each.id === id)) return surface;
    const [shapes, overlays] = [others(surface.shapes), others(surface.overlays)];
    return shapes.length > 0 ? { ...surface, shapes, overlays } : [];
  });
}

import { distance, type Vec3 } from '../geometry/affine.ts';
import type { Piece } from '../labels/pieces.ts';
import { rounded } from '../wording.ts';
import { placeIn, type Region, type Survey } from './survey.ts';

/** Pieces this near to each other's mirror image are one flaw, made on both sides. */
const TWIN_MM = 1;

/** One piece, or two that mirror each other. */
export interface Flaw {
  ids: number[];
  region: Region;
  /** Of the first piece. */
  voxels: number;
  atMm: Vec3;
  spot: string;
  /** Such as " on both sides". */
  where: string;
}

export function flawsOf(survey: Survey, pieces: readonly Piece[]): Flaw[] {
  const { grid, midlineMm, partners } = survey;
  const placed = pieces.map((piece) => ({ ...piece, atMm: placeIn(grid, piece.runs) }));
  const byId = new Map<number, Set<(typeof placed)[0]>>();
  for (const piece of placed) byId.set(piece.id, (byId.get(piece.id) ?? new Set()).add(piece));
  return placed.flatMap((piece) => {
    const { id, atMm, runs, voxels } = piece;
    if (!byId.get(id)?.delete(piece)) return [];
    const [x, y, z] = [atMm[0] - midlineMm, atMm[1], atMm[2]];
    const others = byId.get(partners.get(id) ?? id);
    const twin = [...(others ?? [])].find(
      (other) =>
        x * (other.atMm[0] - midlineMm) < 0 &&
        2 * Math.min(voxels, other.voxels) >= Math.max(voxels, other.voxels) &&
        distance(other.atMm, [midlineMm - x, y, z]) <= TWIN_MM,
    );
    if (twin) others?.delete(twin);
    return {
      ids: [...new Set([id, twin?.id ?? id])],
      region: runs.concat(twin?.runs ?? []),
      voxels,
      atMm,
      spot: atMm.map((mm) => rounded(mm, 1)).join(),
      where: twin ? ' on both sides' : '',
    };
  });
}

import { identifySurface } from '../../core/formats/meshes/identity.ts';
import { frameNote, notedFrame, switchPoints } from '../../core/geometry/frames.ts';
import { Problem } from '../../core/problem.ts';
import { surfaceName } from '../../core/project/surface-names.ts';
import { bytesOf } from '../../core/volume.ts';
import { packFrame } from './packing.ts';
import { meshOf } from './piece-packing.ts';
import type { PlacedPiece } from './pieces.ts';

/**
 * A shape whose file named no frame, as if read in the other. A hemisphere that only its place gave a
 * side changes sides, and so leaves its surface, which it can only where it is `alone`.
 */
export function inOtherFrame(shape: PlacedPiece, alone: boolean): PlacedPiece {
  const { piece, frames, home, vertices, notes } = shape;
  const assumed = piece.warnings.map(notedFrame).find(Boolean);
  if (!assumed)
    throw new Problem(`The frame of ${piece.name} was not assumed, so there is none to switch.`);
  const mesh = meshOf(frames);
  const turned = { ...mesh, points: switchPoints(mesh.points) };
  const [before, after] = [mesh, turned].map((each) => identifySurface(each, piece.fileName));
  const warnings = [
    frameNote(assumed === 'RAS' ? 'LPS' : 'RAS'),
    ...piece.warnings.filter((text) => !notedFrame(text) && !before.warnings.includes(text)),
    ...after.warnings,
  ];
  const switched = {
    piece: { ...piece, warnings },
    vertices,
    notes,
    frames: [packFrame(bytesOf(turned.points)), frames[1]],
  };
  if (before.side === after.side) return { ...switched, side: shape.side, home };
  if (!alone) {
    throw new Problem(
      `${piece.name} would change sides, and the rest of ${home.name} would not.`,
      'Remove the surface, and open and switch each file alone.',
    );
  }
  const side = after.side ?? null;
  const name = surfaceName(piece.fileName, side, true);
  return { ...switched, side, home: { ...home, id: 0, name, side } };
}

import { Problem } from '../../core/problem.ts';
import { surfaceName } from '../../core/project/surface-names.ts';
import { found, join, sharesMesh, sidesAgree, stateOf, type Family } from './families.ts';
import type { PackedPiece } from './piece-packing.ts';
import type { PlacedPiece } from './pieces.ts';

/**
 * Finds the surface of each of an operation's results: one that the operation made, or else that of
 * an input. `brain` is the name of the layer that it ran on, if any.
 */
export function placeResults(
  families: Family[],
  made: readonly PackedPiece[],
  inputs: readonly PlacedPiece[],
  brain = '',
): PlacedPiece[] {
  const homesOf = (pieces: readonly PlacedPiece[]): Family[] =>
    pieces.flatMap(({ home }) => families.find((family) => family.home.id === home.id) ?? []);
  const ofShapes = homesOf(inputs.filter(({ piece }) => piece.kind === 'shape'));
  const ofOverlays = homesOf(inputs.filter(({ piece }) => piece.kind !== 'shape'));
  const reshaped = new Set<Family>();

  function placeShape(shape: PackedPiece): PlacedPiece {
    const [state, { side, piece }] = [stateOf(shape), shape];
    const fresh = [...reshaped].filter(({ home }) => state && !home.id && home.side === side);
    // Of two spheres on one standard mesh, the second is the second input's.
    const fits = (family: Family): boolean =>
      !family.members.some((member) => member.frames && stateOf(member) === state) &&
      sidesAgree(family, shape) &&
      sharesMesh(family, shape);
    const cortex = brain ? `${brain} ${side ?? 'cortex'}` : surfaceName('', side, true);
    const family =
      [...fresh, ...ofShapes].find(fits) ?? found(families, state ? cortex : piece.name, shape);
    reshaped.add(family);
    // The shape that it replaces gives up its name.
    family.members = family.members.filter((member) => !state || stateOf(member) !== state);
    return join(family, shape);
  }

  function placeOverlay(overlay: PackedPiece): PlacedPiece {
    // What is carried between two surfaces of one size belongs to the one that it did not come from.
    const others = ofShapes.filter((family) => !ofOverlays.includes(family));
    const family = [...reshaped, ...others, ...ofOverlays].find(
      (each) => each.home.vertices === overlay.vertices && sidesAgree(each, overlay),
    );
    if (family && reshaped.has(family)) {
      // It describes the new shape, and takes the place of one that was made with the old.
      const isOutdated = ({ piece }: Pick<PackedPiece, 'piece'>): boolean =>
        piece.name === overlay.piece.name && piece.kind === overlay.piece.kind && !piece.sourcePath;
      family.members = family.members.filter((member) => !isOutdated(member));
    }
    if (family) return join(family, overlay);
    throw new Problem(
      `${overlay.piece.name} has no surface to lie on, as the one it was made for is gone.`,
      'Bring that surface back, and do this step again.',
    );
  }

  return [
    ...made.filter(({ piece }) => piece.kind === 'shape').map(placeShape),
    ...made.filter(({ piece }) => piece.kind !== 'shape').map(placeOverlay),
  ];
}

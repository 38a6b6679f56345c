import { surfaceName } from '../../core/project/surface-names.ts';
import { found, join, shapesIn, sharesMesh, sidesAgree, stateOf, type Family } from './families.ts';
import type { PackedPiece } from './piece-packing.ts';
import type { PlacedPiece } from './pieces.ts';
import { Problem } from '../../core/problem.ts';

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
  const fresh: Family[] = [];
  const reshaped: Family[] = [];

  function placeShape(shape: PackedPiece): PlacedPiece {
    const [state, { side, piece }] = [stateOf(shape), shape];
    const lacking = fresh.filter(
      (each) =>
        state && each.home.side === side && shapesIn(each).every((m) => stateOf(m) !== state),
    );
    let family = [...lacking, ...ofShapes].find(
      (f) => sidesAgree(f, shape) && sharesMesh(f, shape),
    );
    if (!family) {
      const cortex = brain ? `${brain} ${side ?? 'cortex'}` : surfaceName('', side, true);
      fresh.push((family = found(families, state ? cortex : piece.name, shape)));
    }
    reshaped.push(family);
    // The shape that it replaces gives up its name.
    const others = family.members.filter((member) => !state || stateOf(member) !== state);
    const placed = join({ ...family, members: others }, shape);
    family.members = others;
    return placed;
  }

  function placeOverlay(overlay: PackedPiece): PlacedPiece {
    // What is carried between two surfaces of one size belongs to the one that it did not come from.
    const others = ofShapes.filter((family) => !ofOverlays.includes(family));
    const family = [...reshaped, ...others, ...ofOverlays].find(
      (each) => each.home.vertices === overlay.vertices && sidesAgree(each, overlay),
    );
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

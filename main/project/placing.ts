import { basename, dirname } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { brainKey, surfaceName } from '../../core/project/surface-names.ts';
import { counted, listed } from '../../core/wording.ts';
import { found, join, shapesIn, sharesMesh, sidesAgree, stateOf } from './families.ts';
import type { Family, Member } from './families.ts';
import type { PackedLayer } from './packing.ts';
import type { PackedPiece } from './piece-packing.ts';
import type { PlacedPiece } from './pieces.ts';

const pathOf = ({ piece }: Pick<Member, 'piece'>): string => piece.sourcePath || piece.fileName;
const verticesOf = ({ home }: Family): string =>
  `${home.name} has ${home.vertices.toLocaleString('en-US')} vertices`;

/** Two files of one state are of one brain if a .spec lists both, or only that state tells their names apart. */
function ofOneBrain(member: Member, shape: PackedPiece): boolean {
  const [a, b] = [pathOf(member), pathOf(shape)];
  if (a === b) return false;
  if (shape.listedIn && shape.listedIn === member.listedIn) return true;
  const named = brainKey(basename(a)) === brainKey(basename(b));
  return stateOf(shape) !== null && dirname(a) === dirname(b) && named;
}

/** Among brains on one standard mesh, a file goes with the files whose paths are most like its own. */
function closest(families: Family[], packed: PackedPiece): Family | undefined {
  const path = pathOf(packed);
  const likeness = (member: Member): number => {
    const other = pathOf(member);
    let shared = 0;
    while (shared < path.length && path[shared] === other[shared]) shared++;
    return shared + (ofOneBrain(member, packed) ? path.length : 0);
  };
  const scores = families.map(({ members }) => Math.max(...members.map(likeness)));
  return families[scores.lastIndexOf(Math.max(...scores))];
}

function familyOfShape(families: Family[], shape: PackedPiece, chosen?: Family): Family {
  const [state, { side, listedIn, piece }] = [stateOf(shape), shape];
  if (chosen && sidesAgree(chosen, shape) && sharesMesh(chosen, shape)) return chosen;
  const fitting = families.filter(
    (family) =>
      family.home.side === side &&
      shapesIn(family).every((each) => stateOf(each) !== state || ofOneBrain(each, shape)) &&
      sharesMesh(family, shape),
  );
  const name = surfaceName(basename(listedIn ?? piece.fileName), side, !!(state ?? listedIn));
  return closest(fitting, shape) ?? found(families, name, shape);
}

function familyOfOverlay(families: Family[], overlay: PackedPiece, chosen?: Family): Family {
  const [path, among] = [pathOf(overlay), chosen ? [chosen] : families];
  const values = counted(overlay.vertices, 'value');
  if (among.length === 0) {
    throw new Problem(
      `${path}: It has ${values} for the vertices of a surface, and no surface is open.`,
      'Open it together with the surface that it was made on.',
    );
  }
  const sized = among.filter(({ home }) => home.vertices === overlay.vertices);
  if (sized.length === 0) {
    throw new Problem(
      `${path}: It has ${values}, but ${listed(among.map(verticesOf))}.`,
      'Open the surface that it was made on.',
    );
  }
  const agreeing = sized.filter((family) => sidesAgree(family, overlay));
  if (agreeing.length === 0) {
    throw new Problem(
      `${path}: It is of the ${overlay.side} hemisphere, and ${sized[0].home.name} is of the ${sized[0].home.side}.`,
      `Open the ${overlay.side} surface that it was made on.`,
    );
  }
  const { listedIn, side } = overlay;
  const fitting = [
    agreeing.filter(({ members }) => listedIn && members.some((m) => m.listedIn === listedIn)),
    agreeing.filter(({ home }) => side && home.side === side),
    agreeing,
  ].find((some) => some.length > 0) as Family[];
  if (fitting.length === 1) return fitting[0];
  throw new Problem(
    `${path}: Its ${values} fit several surfaces: ${listed(fitting.map(({ home }) => home.name))}.`,
    'Choose one of them in the Surfaces workspace, and add the file to it.',
  );
}

function isOpenIn({ members }: Family, { piece, side, frames }: PackedPiece): boolean {
  const hashes = (all: typeof frames): string => all.map(({ hash }) => hash).join();
  return members.some(
    (member) =>
      member.piece.fileName === piece.fileName &&
      member.side === side &&
      piece.kind === 'shape' &&
      hashes(member.readFrames()) === hashes(frames),
  );
}

/**
 * Finds each opened piece its surface among the families, to which it adds. `surface` is the one
 * that the user chose. A shape that is open already is left out.
 */
export function placeFiles(
  families: Family[],
  opened: readonly (PackedLayer | PackedPiece)[],
  surface?: number,
): (PackedLayer | PlacedPiece)[] {
  const chosen = families.find(({ home }) => home.id === surface);
  if (surface !== undefined && !chosen)
    throw new Problem(`The project has no surface ${surface}.`, 'Choose another.');
  const turn = (packed: PackedPiece): number =>
    packed.piece.kind !== 'shape' ? 2 : +(stateOf(packed) === 'flat');
  const pieces = opened.filter((each) => 'piece' in each).sort((a, b) => turn(a) - turn(b));
  const placed = pieces.flatMap((packed) => {
    if (families.some((family) => isOpenIn(family, packed))) return [];
    const find = packed.piece.kind === 'shape' ? familyOfShape : familyOfOverlay;
    return join(find(families, packed, chosen), packed);
  });
  return [...opened.filter((each) => 'layer' in each), ...placed];
}

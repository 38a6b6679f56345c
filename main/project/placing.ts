import { basename, dirname } from 'node:path';
import { Problem } from '../../core/problem.ts';
import { brainKey, surfaceName } from '../../core/project/surface-names.ts';
import { counted, listed } from '../../core/wording.ts';
import { found, join, shapesIn, sharesMesh, sidesAgree, stateOf } from './families.ts';
import type { Family, Member } from './families.ts';
import type { Frame, PackedLayer } from './packing.ts';
import type { PackedPiece } from './piece-packing.ts';
import type { PlacedPiece } from './pieces.ts';

type File = Pick<Member, 'piece' | 'listedIn' | 'frames'>;

const pathOf = ({ piece }: File): string => piece.sourcePath || piece.fileName;
const verticesOf = ({ home }: Family): string =>
  `${home.name} has ${home.vertices.toLocaleString('en-US')} vertices`;

/** Two files are surely of one brain if a .spec lists both, or only their states tell their names apart. */
function ofOneBrain(one: File, other: File): boolean {
  const [a, b] = [pathOf(one), pathOf(other)];
  if (a === b) return false;
  if (one.listedIn && one.listedIn === other.listedIn) return true;
  const named = brainKey(basename(a)) === brainKey(basename(b));
  return stateOf(other) !== null && dirname(a) === dirname(b) && named;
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

/** What one opening was given. */
interface Opening {
  families: Family[];
  pieces: PackedPiece[];
  chosen?: Family;
}

function familyOfShape({ families, pieces, chosen }: Opening, shape: PackedPiece): Family {
  const [state, { side, listedIn, piece }] = [stateOf(shape), shape];
  if (chosen && sidesAgree(chosen, shape) && sharesMesh(chosen, shape)) return chosen;
  // A brain's files stay together, so those that are yet to be placed count already.
  const withKin = (files: readonly File[]): File[] => [
    ...files,
    ...pieces.filter(
      (each) =>
        each.piece.kind === 'shape' &&
        each.side === side &&
        files.some((file) => ofOneBrain(each, file)),
    ),
  ];
  let own: File[] | undefined;
  const clashes = (theirs: File): boolean =>
    (own ??= withKin([shape])).some(
      (each) =>
        each.frames !== theirs.frames &&
        stateOf(each) === stateOf(theirs) &&
        !ofOneBrain(theirs, each),
    );
  const fitting = families.filter((family) => {
    const shapes = shapesIn(family);
    const takesSide = !side && shapes.some((member) => ofOneBrain(member, shape));
    if (family.home.side !== side && !takesSide) return false;
    return sharesMesh(family, shape) && !withKin(shapes).some(clashes);
  });
  const name = surfaceName(basename(listedIn ?? piece.fileName), side, !!(state ?? listedIn));
  return closest(fitting, shape) ?? found(families, name, shape);
}

function familyOfOverlay({ families, chosen }: Opening, overlay: PackedPiece): Family {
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
  const fresh = (family: Family): Member[] => shapesIn(family).filter(({ frames }) => frames);
  const preferences = [
    ({ home }: Family) => side && home.side === side,
    ({ members }: Family) => listedIn && members.some((each) => each.listedIn === listedIn),
    (family: Family) => fresh(family).length > 0,
    (family: Family) => fresh(family).some((each) => dirname(pathOf(each)) === dirname(path)),
  ];
  // No preference decides between left and right.
  const isSideOpen = !side && new Set(agreeing.map(({ home }) => home.side)).size > 1;
  const fitting = preferences
    .slice(0, isSideOpen ? 2 : undefined)
    .reduce((left, holds) => (left.some(holds) ? left.filter(holds) : left), agreeing);
  if (fitting.length === 1) return fitting[0];
  throw new Problem(
    `${path}: Its ${values} fit several surfaces: ${listed(fitting.map(({ home }) => home.name))}.`,
    `Choose one in the Surfaces workspace, and add the file to it${isSideOpen ? ', or start its name with lh. or rh.' : '.'}`,
  );
}

function isOpenIn(family: Family, packed: PackedPiece): boolean {
  const hashes = (frames: Frame[]): string => frames.map(({ hash }) => hash).join();
  return shapesIn(family).some(
    (member) =>
      pathOf(member) === pathOf(packed) && hashes(member.readFrames()) === hashes(packed.frames),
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
    packed.piece.kind !== 'shape' ? 4 : 2 * +(stateOf(packed) === 'flat') + +!packed.side;
  const pieces = opened
    .filter((each) => 'piece' in each)
    .filter((packed) => !families.some((family) => isOpenIn(family, packed)))
    .sort((a, b) => turn(a) - turn(b));
  const placed = pieces.map((packed) => {
    const find = packed.piece.kind === 'shape' ? familyOfShape : familyOfOverlay;
    return join(find({ families, pieces, chosen }, packed), packed);
  });
  return [...opened.filter((each) => 'layer' in each), ...placed];
}

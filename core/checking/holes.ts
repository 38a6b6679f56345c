import { AXES } from '../geometry/affine.ts';
import { voxelCount, voxelOfOffset } from '../geometry/grid.ts';
import { groupPieces, piecesOf, type Piece } from '../labels/pieces.ts';
import { counted, listed } from '../wording.ts';
import type { Found } from './finding.ts';
import { contactsOf, patchTo, placeIn, volumeText, voxelsIn } from './survey.ts';
import type { Region, Survey } from './survey.ts';
import { flawsOf } from './twins.ts';

/** A larger space between several labels is taken for a ventricle or a tract that was left out. */
const LARGEST_GAP_MM3 = 13.5;
/** Smaller holes are listed together: for each label that encloses some, and all between labels. */
const PINHOLE_MM3 = 0.25;

/** The empty spaces that no path through faces joins to the edge of the grid. */
function cavitiesOf({ grid, runs }: Survey): Region[] {
  const [starts, lengths]: number[][] = [[], []];
  const [nx] = grid.dims;
  for (let at = 0, n = 0, count = voxelCount(grid); at < count;) {
    const end = Math.min(at - (at % nx) + nx, runs.starts[n] ?? count);
    if (end === at) at += runs.lengths[n++];
    else {
      starts.push(at);
      lengths.push(end - at);
      at = end;
    }
  }
  const empty = {
    starts: Uint32Array.from(starts),
    lengths: Uint32Array.from(lengths),
    ids: new Uint32Array(starts.length),
  };
  const { pieceOf } = piecesOf(grid, empty, undefined, 'faces');
  const open = new Uint8Array(starts.length);
  const axes = AXES.filter((axis) => grid.dims[axis] > 1);
  starts.forEach((start, n) => {
    const voxel = voxelOfOffset(grid, start);
    const atEdge = axes.some((a) => !voxel[a] || voxel[a] + (a ? 1 : lengths[n]) === grid.dims[a]);
    if (atEdge) open[pieceOf[n]] = 1;
  });
  const cavities = new Map<number, number[]>();
  pieceOf.forEach((piece, n) => {
    if (open[piece]) return;
    if (!cavities.has(piece)) cavities.set(piece, []);
    cavities.get(piece)?.push(starts[n], lengths[n]);
  });
  return [...cavities.values()];
}

export function findHoles(survey: Survey, isChosen: (id: number) => boolean): Found[] {
  const { grid, census, voxelMm3, nameOf } = survey;
  const largest = [...census.values()].reduce((most, { voxels }) => Math.max(most, voxels), 0);
  const holes = cavitiesOf(survey).flatMap((region): (Piece & { between: boolean })[] => {
    const [voxels, gapVoxels] = [voxelsIn(region), LARGEST_GAP_MM3 / voxelMm3];
    const walls = voxels > Math.max(largest, gapVoxels) ? [] : contactsOf(survey, region);
    if (!walls.some(([id]) => isChosen(id)) || (walls.length > 1 && voxels > gapVoxels)) return [];
    return [{ id: walls[0][0], side: null, voxels, runs: [...region], between: walls.length > 1 }];
  });
  holes.sort((a, b) => b.voxels - a.voxels);
  const finding = (ids: number[], region: Region, what: string): Omit<Found, 'atMm'> => {
    const others = contactsOf(survey, region).flatMap(([id]) => (ids.includes(id) ? [] : id));
    return {
      ids: [...ids, ...others],
      text: others.length > 0 ? `${what}, against ${listed(others.map(nameOf), 1)}` : what,
      volumeMm3: voxelsIn(region) * voxelMm3,
      fixes: [{ title: 'Fill', patch: patchTo(survey, region, 0), refill: true }],
    };
  };
  const isPinhole = ({ voxels }: Piece): boolean => voxels * voxelMm3 < PINHOLE_MM3;
  const large = holes.filter((hole) => !isPinhole(hole));
  const apart = flawsOf(survey, large).map(({ ids, region, voxels, where, atMm, spot }) => {
    const what = `A hole of ${volumeText(voxels * voxelMm3)}${where}`;
    return { ...finding(ids, region, what), atMm, spot };
  });
  const pinholes = holes.filter(isPinhole);
  const [inside, between] = [false, true].map((is) =>
    pinholes.filter((each) => each.between === is),
  );
  const together = [...groupPieces(inside), between].flatMap((pieces): Found[] => {
    if (pieces.length === 0) return [];
    const region = pieces.flatMap(({ runs }) => runs);
    const found = finding([pieces[0].id], region, counted(pieces.length, 'pinhole'));
    const spot = pieces === between ? 'borders' : undefined;
    return [{ ...found, spot, atMm: placeIn(grid, pieces[0].runs) }];
  });
  return [...apart, ...together];
}

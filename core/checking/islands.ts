import { countHalves } from '../comparing/halves.ts';
import { listPieces, groupPieces, type Piece } from '../labels/pieces.ts';
import { counted } from '../wording.ts';
import type { Fix, Found } from './finding.ts';
import { contactsOf, patchTo, placeIn, volumeText, voxelsIn } from './survey.ts';
import type { Region, Survey } from './survey.ts';
import { flawsOf } from './twins.ts';

/** A label's smaller islands are listed together. */
const SPECK_MM3 = 1;

/**
 * A piece below a quarter of the largest in its hemisphere (Reveley et al. 2017, step 5). One that
 * is alone there must be far smaller than the other side's, or it may be a structure half drawn.
 */
function islandsAmong({ grid, midlineMm }: Survey, pieces: readonly Piece[]): Piece[] {
  if (pieces.length < 2) return [];
  const sizes = pieces.map(({ runs }) => {
    const [starts, lengths] = [0, 1].map((part) =>
      Uint32Array.from(runs.filter((_, n) => n % 2 === part)),
    );
    const ids = new Uint32Array(starts.length);
    const [{ left, right }] = countHalves(grid, { starts, lengths, ids }, midlineMm).values();
    return [left, right];
  });
  const most = [0, 1].map((side) => sizes.reduce((a, size) => Math.max(a, size[side]), 0));
  return pieces.filter(({ voxels }, n) => {
    const side = +(sizes[n][1] > sizes[n][0]);
    return 4 * voxels < most[side] || 20 * voxels < most[1 - side];
  });
}

/** An island in the open would only leave a bump on the label that it grazes. */
export function removals(survey: Survey, region: Region): Fix[] {
  const faces = contactsOf(survey, region);
  const labelled = faces.reduce((sum, [id, count]) => sum + (id ? count : -count / 2), 0);
  const erase = { title: 'Erase', patch: patchTo(survey, region, 0) };
  const refill = { ...erase, title: 'Give to the neighbours', refill: true };
  return labelled >= 0 ? [refill, erase] : [erase];
}

export function findIslands(survey: Survey): Found[] {
  const { grid, ids, voxelMm3 } = survey;
  const groups = groupPieces(listPieces(grid, ids, null)).map((all) => islandsAmong(survey, all));
  const isSpeck = ({ voxels }: Piece): boolean => voxels * voxelMm3 < SPECK_MM3;
  const finding = (region: Region): Pick<Found, 'volumeMm3' | 'fixes'> => ({
    volumeMm3: voxelsIn(region) * voxelMm3,
    fixes: removals(survey, region),
  });
  const large = groups.flat().filter((piece) => !isSpeck(piece));
  const apart = flawsOf(survey, large).map(({ region, voxels, where, ...place }) => {
    const text = `An island of ${volumeText(voxels * voxelMm3)}${where}`;
    return { ...place, text, ...finding(region) };
  });
  const together = groups.flatMap((pieces) => {
    const specks = pieces.filter(isSpeck);
    if (specks.length === 0) return [];
    const region = specks.flatMap(({ runs }) => runs);
    const text = `${counted(specks.length, 'speck')}, ${counted(voxelsIn(region), 'voxel')} in all`;
    return { ids: [specks[0].id], text, atMm: placeIn(grid, specks[0].runs), ...finding(region) };
  });
  return [...apart, ...together];
}

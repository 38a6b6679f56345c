import type { Side } from '../labels/mirror.ts';
import { sideInName, type Pair } from '../labels/pairs.ts';
import type { Found } from './finding.ts';
import { patchTo, placeIn, volumeText, voxelsIn, type Survey } from './survey.ts';

/** A structure beside the midline reaches a little over it. */
const LEAST_SHARE = 0.2;

/** Labels that are named or paired for one side, and lie on the other. */
export function findWrongSides(survey: Survey, pairs: readonly Pair[]): Found[] {
  const { grid, halves, partners, nameOf, voxelMm3 } = survey;
  return [...halves].flatMap(([id, half]) => {
    const [named, pair] = [sideInName(nameOf(id)), pairs.find((each) => each.includes(id))];
    const paired: Side | undefined = pair && (pair[0] === id ? 'left' : 'right');
    const meant = named?.certain ? named.side : paired;
    if (!meant) return [];
    const other = meant === 'left' ? 'right' : 'left';
    const [region, voxels] = [half[other], voxelsIn(half[other])];
    if (voxels <= LEAST_SHARE * (voxels + voxelsIn(half[meant]))) return [];
    const partner = partners.get(id);
    const handing = partner
      ? [{ title: `Give to ${nameOf(partner)}`, patch: patchTo(survey, region, partner) }]
      : [];
    return {
      ids: [id],
      text: `${volumeText(voxels * voxelMm3)} of it lies on the ${other}`,
      atMm: placeIn(grid, region),
      volumeMm3: voxels * voxelMm3,
      fixes: [...handing, { title: 'Erase', patch: patchTo(survey, region, 0) }],
    };
  });
}

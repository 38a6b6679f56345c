import { transformPoint } from '../geometry/affine.ts';
import { squaredDistances } from '../geometry/distance.ts';
import { voxelOfOffset, voxelSizeMm } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { listPieces } from '../labels/pieces.ts';
import { idsIn, maskWhere, offsetInWhole, windowOn } from '../labels/window.ts';
import { rounded } from '../wording.ts';
import type { Found } from './finding.ts';
import { removals } from './islands.ts';
import { forEachVoxel, patchTo, placeOfLabel, regionOf, volumeText, voxelsIn } from './survey.ts';
import { stridesOf, type Region, type Survey } from './survey.ts';

/** A class that holds this share of a label is its own, as nuclei are often part grey, part white. */
const OWN_SHARE = 0.25;

/** A quick test that clears most labels: each voxel has its tissue in reach along an axis. */
function hugs(
  { grid }: Survey,
  region: Region,
  isOwn: (at: number) => boolean,
  depthMm: number,
): boolean {
  const [strides, sizeMm] = [stridesOf(grid), voxelSizeMm(grid)];
  const isNear = (at: number): boolean =>
    voxelOfOffset(grid, at).some((index, axis) => {
      const reach = Math.floor(depthMm / sizeMm[axis]);
      const last = Math.min(reach, grid.dims[axis] - 1 - index);
      for (let step = -Math.min(reach, index); step <= last; step++) {
        if (isOwn(at + step * strides[axis])) return true;
      }
      return false;
    });
  let near = true;
  forEachVoxel(region, (at) => (near &&= isOwn(at) || isNear(at)));
  return near;
}

/** The parts of a label outside its classes that reach farther from them than `depthMm`. */
function strayed(
  survey: Survey,
  tissue: LabelArray,
  id: number,
  own: readonly number[],
  depthMm: number,
): Found[] {
  const { grid, ids, census, voxelMm3 } = survey;
  const box = census.get(id)?.box;
  if (!box) return [];
  const window = windowOn(grid, box, depthMm, 1);
  const inside = maskWhere(idsIn(window, tissue), (each) => own.includes(each));
  const stray = maskWhere(idsIn(window, ids), (each) => each === id);
  for (let at = 0; at < stray.length; at++) if (inside[at]) stray[at] = 0;
  const squares = squaredDistances(window, inside);
  let farthest = { at: 0, square: 0 };
  const region = listPieces(window, stray, null).flatMap(({ runs }) => {
    let reaches = false;
    forEachVoxel(runs, (at) => {
      reaches ||= squares[at] > depthMm ** 2 * (1 + 1e-4);
      if (squares[at] > farthest.square) farthest = { at, square: squares[at] };
    });
    return reaches ? runs.map((value, n) => (n % 2 ? value : offsetInWhole(window, value))) : [];
  });
  if (region.length === 0) return [];
  const [volumeMm3, reachMm] = [voxelsIn(region) * voxelMm3, Math.sqrt(farthest.square)];
  return [
    {
      ids: [id],
      text: `${volumeText(volumeMm3)} outside class ${own.join(' and ')}, by up to ${rounded(reachMm, 1)} mm`,
      atMm: transformPoint(window.affine, voxelOfOffset(window, farthest.at)),
      volumeMm3,
      fixes: removals(survey, region),
    },
  ];
}

/** `tissue` is a mask or a segmentation on the labels' grid. Its 0 is no label's tissue. */
export function findStrays(survey: Survey, tissue: LabelArray, depthMm: number): Found[] {
  return [...survey.census].flatMap(([id, { voxels }]) => {
    const [region, counts] = [regionOf(survey, id), new Map<number, number>()];
    forEachVoxel(region, (at) => counts.set(tissue[at], (counts.get(tissue[at]) ?? 0) + 1));
    const outside = counts.get(0) ?? 0;
    if (2 * outside > voxels) {
      const beyond: number[] = [];
      forEachVoxel(region, (at) => tissue[at] || beyond.push(at, 1));
      return {
        ids: [id],
        text: `${Math.floor((100 * outside) / voxels)}% lies in no tissue`,
        atMm: placeOfLabel(survey, id),
        volumeMm3: outside * survey.voxelMm3,
        fixes: [{ title: 'Erase', patch: patchTo(survey, beyond, 0) }],
      };
    }
    counts.delete(0);
    const least = Math.min(OWN_SHARE * voxels, Math.max(...counts.values()));
    const own = [...counts].flatMap(([each, count]) => (count >= least ? each : []));
    const isClean = hugs(survey, region, (at) => own.includes(tissue[at]), depthMm);
    return isClean
      ? []
      : strayed(
          survey,
          tissue,
          id,
          own.toSorted((a, b) => a - b),
          depthMm,
        );
  });
}

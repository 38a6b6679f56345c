import type { SeriesList, Thumbnail } from '../../core/api/dicom.ts';
import { measureContrast } from '../../core/display/contrast.ts';
import { linearOnto } from '../../core/display/upright.ts';
import { perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { boundsMm, boxCentre, voxelSizeMm } from '../../core/geometry/grid.ts';
import { stepped, times } from '../../core/geometry/vectors.ts';
import { frameCount, frameOf, type Volume } from '../../core/volume.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import type { Scope } from '../files/scope.ts';
import { convertGroup } from './converting.ts';
import { animalWarnings, surveySeries } from './grouping.ts';

const SIDE = 112;
/** The share of the time that reading the headers takes. */
const SURVEY = 0.2;

/** Rightwards and downwards in the coronal, sagittal and axial picture. */
const VIEWS: Vec3[][] = [
  [
    [1, 0, 0],
    [0, 0, -1],
  ],
  [
    [0, -1, 0],
    [0, 0, -1],
  ],
  [
    [1, 0, 0],
    [0, -1, 0],
  ],
];

function thumbnailsOf(volume: Volume): Thumbnail[] {
  const [image, box] = [{ ...volume, data: frameOf(volume, 0) }, boundsMm(volume.grid)];
  const [low, high] = measureContrast(image.data, image.scale).automatic;
  const pixelMm = Math.max(...perAxis((axis) => box.max[axis] - box.min[axis])) / SIDE;
  return VIEWS.map((ways) => {
    const [right, down] = ways.map((way) => times(way, pixelMm));
    const firstMm = stepped(boxCentre(box), stepped(right, down), (1 - SIDE) / 2);
    const affine = [...right, 0, ...down, 0, 0, 0, 0, 0, ...firstMm, 1];
    const values = linearOnto({ dims: [SIDE, SIDE, 1], affine }, image);
    const greys = Uint8ClampedArray.from(values, (value) => (255 * (value - low)) / (high - low));
    return { side: SIDE, greys: new Uint8Array(greys) };
  });
}

/** Converts the series in turn and keeps none, so memory follows the largest and not their number. */
export async function listSeries(
  { scope, paths }: { scope: Scope; paths: string[] },
  { control }: Context,
): Promise<SeriesList> {
  const { groups, studies, warnings } = await surveySeries(scope, paths, (done) =>
    reportProgress(control, SURVEY * done),
  );
  const series: SeriesList['series'] = [];
  for (const [n, group] of groups.entries()) {
    const { study, modality, position } = group;
    for (const { id, description, outcome } of await convertGroup(scope, group)) {
      const [volume, problem] = typeof outcome === 'string' ? [null, outcome] : [outcome, null];
      series.push({
        ...{ id, study, description, modality, position, files: group.paths.length },
        dims: volume && volume.grid.dims,
        voxelSize: volume && voxelSizeMm(volume.grid),
        volumes: volume ? frameCount(volume.header) : 0,
        warnings: volume?.warnings ?? [],
        problem,
        thumbnails: volume ? thumbnailsOf(volume) : [],
      });
    }
    reportProgress(control, SURVEY + ((1 - SURVEY) * (n + 1)) / groups.length);
  }
  return { series, studies, warnings: [...warnings, ...animalWarnings(groups)] };
}

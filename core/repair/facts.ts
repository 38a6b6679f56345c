import { AXES, column, determinant, invert, transformPoint } from '../geometry/affine.ts';
import { axisLetters, voxelSizeMm } from '../geometry/grid.ts';
import type { Space } from '../transform/transform.ts';
import { frameCount, sidesAreKnown } from '../volume.ts';
import { rounded } from '../wording.ts';
import { isSheared } from './fixes/forms.ts';
import { nearestHeadings } from './letters.ts';

const CODES = ['none', 'scanner', 'aligned', 'Talairach', 'MNI', 'template'];

const figures = (values: readonly number[], between: string): string =>
  values.map((value) => Number(value.toPrecision(4))).join(between);

function axesOf({ grid, header }: Space): string {
  if (!sidesAreKnown(header)) return 'unknown';
  const [headings, sizes] = [nearestHeadings(grid), voxelSizeMm(grid)];
  const cosines = AXES.map((a) => Math.abs(column(grid.affine, a)[headings[a].axis]) / sizes[a]);
  const degrees = (Math.acos(Math.min(1, ...cosines)) * 180) / Math.PI;
  return [
    axisLetters(grid),
    determinant(grid.affine) > 0 ? 'right-handed' : 'left-handed',
    ...(degrees >= 0.05 ? [`${rounded(degrees, 1)}° oblique`] : []),
    ...(isSheared(grid.affine) ? ['sheared'] : []),
  ].join(', ');
}

/** What a header says, in words, by the name of each fact. */
export function headerFacts(space: Space): Record<string, string> {
  const { grid, header } = space;
  const [sizes, frames] = [voxelSizeMm(grid), frameCount(header)];
  const code = (n: number): string => CODES[n] ?? `code ${n}`;
  const origin = transformPoint(invert(grid.affine), [0, 0, 0]);
  const viewMm = AXES.map((axis) => sizes[axis] * grid.dims[axis]);
  return {
    Dimensions: [...grid.dims, ...(frames > 1 ? [frames] : [])].join(' × '),
    'Voxel size': `${figures(sizes, ' × ')} mm`,
    'Field of view': `${figures(viewMm, ' × ')} mm`,
    Axes: axesOf(space),
    Origin: `at voxel ${origin.map((index) => rounded(index, 1)).join(', ')}`,
    Forms: `sform ${code(header.sformCode)}, qform ${code(header.qformCode)}`,
  };
}

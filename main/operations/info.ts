import { z } from 'zod';
import { toRows } from '../../core/geometry/affine.ts';
import { axisLetters, voxelSizeMm } from '../../core/geometry/grid.ts';
import { frameCount, sidesAreKnown, voxelTypeOf } from '../../core/volume.ts';
import { rounded } from '../../core/wording.ts';
import { operation } from './operation.ts';

export const info = operation({
  id: 'info',
  title: 'Header',
  summary: "Show a volume's grid, its place in RAS millimetres, and what is doubtful in it.",
  inputs: { file: 'volume' },
  outputs: {},
  parameters: z.object({}),
  run({ file: { grid, header, data: voxels, warnings } }) {
    const data = {
      dims: grid.dims,
      volumes: frameCount(header),
      voxelSize: voxelSizeMm(grid),
      affine: toRows(grid.affine),
      warnings,
      axes: sidesAreKnown(header) ? axisLetters(grid) : null,
      voxelType: voxelTypeOf(voxels),
    };
    const cells = (row: number[]): string => row.map((v) => rounded(v, 4).padStart(10)).join('');
    const lines = [
      `Dimensions  ${data.dims.join(' x ')}`,
      `Volumes     ${data.volumes}`,
      `Voxel size  ${data.voxelSize.map((size) => rounded(size, 4)).join(' x ')} mm`,
      `Voxel type  ${data.voxelType}`,
      `Axes        ${data.axes ?? 'unknown'}`,
      'Voxel index to RAS millimetres',
      ...data.affine.map(cells),
    ];
    return { outputs: {}, data, report: { lines, warnings: [] } };
  },
});

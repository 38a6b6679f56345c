import { z } from 'zod';
import { toRows } from '../../core/geometry/affine.ts';
import { axisLetters, voxelSizeMm } from '../../core/geometry/grid.ts';
import type { PointSet } from '../../core/points.ts';
import { frameCount, sidesAreKnown, voxelTypeOf, type Volume } from '../../core/volume.ts';
import { counted, rounded } from '../../core/wording.ts';
import type { Contents } from '../files/input-kinds.ts';
import { ofTable } from './converting-tables.ts';
import { ofLabels, ofMesh, ofSpec, ofValues, type Facts } from './info-surfaces.ts';
import { operation } from './operation.ts';
import { argument } from './ports.ts';

function ofVolume({ grid, header, data: voxels, warnings }: Volume): Facts {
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
  return { data, lines };
}

function ofPoints({ landmarks, warnings }: PointSet): Facts {
  const columns = ['Name', 'x (mm)', 'y (mm)', 'z (mm)', 'Description'];
  const rows = landmarks.map(({ name, description, worldMm }) => [
    name,
    ...worldMm.map((v) => rounded(v)),
    description,
  ]);
  return {
    data: { points: landmarks.length, landmarks, warnings },
    lines: [`${counted(landmarks.length, 'point')}, in RAS millimetres.`],
    table: { columns, rows },
  };
}

function factsOf({ kind, value }: Contents, path: string): Facts {
  if (kind === 'vertexData') return value.kind === 'labels' ? ofLabels(value) : ofValues(value);
  if (kind === 'table') return ofTable(value);
  if (kind === 'spec') return ofSpec(value);
  return kind === 'volume'
    ? ofVolume(value)
    : kind === 'mesh'
      ? ofMesh(value, path)
      : ofPoints(value);
}

export const info = operation({
  id: 'info',
  title: 'Header',
  summary:
    'Describe a volume, a mesh or points: where it lies in RAS millimetres, and what is doubtful in it. Also lists the labels of a table, the maps of values or labels for vertices, and the surfaces of a .spec file.',
  inputs: { file: argument('contents', '') },
  outputs: {},
  parameters: z.object({}),
  run({ file }) {
    const { data, ...report } = factsOf(file.value, file.path);
    return { outputs: {}, data, report: { warnings: [], ...report } };
  },
});

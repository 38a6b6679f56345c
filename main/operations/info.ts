import { z } from 'zod';
import type { Report } from '../../core/api/operation.ts';
import { AXES, perAxis, toRows } from '../../core/geometry/affine.ts';
import { axisLetters, voxelSizeMm } from '../../core/geometry/grid.ts';
import { areaMm2, isClosed } from '../../core/mesh/measures.ts';
import type { StoredMesh } from '../../core/mesh/stored.ts';
import type { PointSet } from '../../core/points.ts';
import { frameCount, sidesAreKnown, voxelTypeOf, type Volume } from '../../core/volume.ts';
import { counted, rounded } from '../../core/wording.ts';
import { operation } from './operation.ts';

type Facts = { data: object } & Omit<Report, 'warnings'>;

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

function ofMesh(mesh: StoredMesh): Facts {
  const along = AXES.map((axis) => mesh.points.filter((_, n) => n % 3 === axis));
  const [min, max] = [Math.min, Math.max].map((pick) =>
    perAxis((axis) => along[axis].reduce((a, b) => pick(a, b))),
  );
  const data = {
    vertices: mesh.points.length / 3,
    triangles: mesh.triangles.length / 3,
    areaMm2: areaMm2(mesh),
    closed: isClosed(mesh),
    boundsMm: { min, max },
    warnings: mesh.warnings ?? [],
  };
  const lines = [
    `Vertices    ${data.vertices}`,
    `Triangles   ${data.triangles}`,
    `Area        ${rounded(data.areaMm2, 2)} mm²`,
    `Closed      ${data.closed ? 'yes' : 'no'}`,
    ...AXES.map((a) => `${'xyz'[a]} (RAS)     ${rounded(min[a], 2)} to ${rounded(max[a], 2)} mm`),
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

export const info = operation({
  id: 'info',
  title: 'Header',
  summary:
    'Describe a volume, a mesh or points: where it lies in RAS millimetres, and what is doubtful in it.',
  inputs: { file: 'any' },
  outputs: {},
  parameters: z.object({}),
  run({ file: { kind, value } }) {
    const { data, ...report } =
      kind === 'volume' ? ofVolume(value) : kind === 'mesh' ? ofMesh(value) : ofPoints(value);
    return { outputs: {}, data, report: { ...report, warnings: [] } };
  },
});

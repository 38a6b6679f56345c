import { expect, test } from 'vitest';
import { layoutOf } from '../../core/formats/points/layout.ts';

test.each([
  ['# units: µm', 'x,y,z', true],
  ['Targets in voxel coordinates', 'x,y,z', true],
  ['# in cm', '', true],
  ['# in microns', 'x (um),y (um),z (um)', false],
  ['# converted from voxels', 'x (mm),y (mm),z (mm)', false],
  ['# 50 µm sections of the cerebellum; voxel size 0.5', 'x,y,z', false],
])('"%s" above "%s" warns of its unit: %s', (title, headings, warns) => {
  const { warnings } = layoutOf(`${title}\n${headings}\n10,20,30\n`, 'RAS');
  expect(warnings).toEqual(warns ? [expect.stringContaining('read as millimetres')] : []);
});

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { atlasAtLevel } from '../../core/formats/atlas.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { deriveLevel } from '../../core/labels/hierarchy.ts';
import { frameOf } from '../../core/volume.ts';
import { nameLabels } from '../../main/files/atlases.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { labelsMirror } from '../../main/operations/labels-mirror.ts';
import { labelsStats } from '../../main/operations/labels-stats.ts';
import { earbarJson } from '../support/cli.ts';
import { contextWith, edit } from '../support/grids.ts';
import { data, hasData } from '../support/places.ts';
import { read, readAtlas } from '../support/volumes.ts';

const LEVELS = [1, 2, 3, 4, 5, 6];

function statsOf(atlas: Atlas) {
  return labelsStats.run({ atlas, image: [] }, {}, contextWith()).data as {
    id: number;
    volumeMm3: number;
  }[];
}
const totalMm3 = (rows: { volumeMm3: number }[]) =>
  rows.reduce((sum, row) => sum + row.volumeMm3, 0);

/** Each voxel that mirroring changes differs from its image, and so does that image. */
function asymmetricVoxels(atlas: Atlas) {
  const { data: result, report } = edit(labelsMirror, atlas, { from: 'left' });
  expect([result.pairs, report.warnings]).toEqual([[], []]);
  return 2 * Number(result.changedVoxels);
}

async function measure(path: string) {
  const volume = await read(path);
  const { atlas, warnings } = await nameLabels(ANY_FILE, path, volume, []);
  expect(warnings).toEqual([]);
  const stats = LEVELS.map((level) => {
    const [stored, derived] = [
      frameOf(volume, level - 1),
      deriveLevel(atlas.ids, atlas.table, level),
    ];
    let same = 0;
    while (same < stored.length && stored[same] === derived[same]) same++;
    expect(same, `level ${level}`).toBe(stored.length);
    return statsOf(atlasAtLevel(atlas, level));
  });
  return { stats, asymmetric: asymmetricVoxels(atlas) };
}

describe.skipIf(!hasData)('the published atlases', () => {
  test('CHARM has the regions and mean volumes of Jung et al. (2021), Table 3', async () => {
    const { stats, asymmetric } = await measure(data.charm);
    expect(stats.map((rows) => rows.length)).toEqual([4, 17, 36, 54, 88, 134]);
    expect(stats.map((rows) => Math.round(totalMm3(rows) / rows.length))).toEqual([
      9573, 2253, 1064, 709, 435, 286,
    ]);
    expect(asymmetric).toBe(0);
  });

  test('SARM has its regions, and the volumes of putamen, claustrum and amygdala', async () => {
    const { stats, asymmetric } = await measure(data.sarm);
    const volume = (level: number, id: number) =>
      stats[level - 1].find((row) => row.id === id)?.volumeMm3.toFixed(2);
    expect(stats.map((rows) => rows.length)).toEqual([5, 15, 35, 70, 166, 205]);
    expect([volume(6, 48), volume(6, 4), volume(2, 16)]).toEqual(['1790.22', '510.31', '604.00']);
    expect(asymmetric).toBe(16);
  });

  test.each([
    ['NMT_v2.0_sym_brainmask.nii.gz', 91068],
    ['supplemental_masks/NMT_v2.0_sym_cerebellum_mask.nii.gz', 7371],
  ])('%s holds %d mm³', async (name, expected) => {
    const { atlas } = await readAtlas(join(data.nmt, 'NMT_v2.0_sym', name));
    expect(Math.round(totalMm3(statsOf(atlas)))).toBe(expected);
  });

  test('the 0.5 mm atlases are not symmetric', async () => {
    expect(asymmetricVoxels((await readAtlas(data.charm05)).atlas)).toBe(53020);
    expect(asymmetricVoxels((await readAtlas(data.sarm05)).atlas)).toBe(20426);
  });

  test('(-12, 20, 17) is in the putamen', () => {
    const rows = earbarJson('where', data.sarm05, '--at=-12,20,17');
    expect(rows.map(({ level }: { level: number }) => level)).toEqual(LEVELS);
    expect(rows[0].name).toBe('telencephalon');
    expect(rows[5]).toEqual({ level: 6, id: 48, name: 'putamen', abbreviation: 'Pu' });
  });
});

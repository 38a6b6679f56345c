import { describe, expect, test } from 'vitest';
import { holdsLabels } from '../../core/formats/atlas.ts';
import { frameCount } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { hasOracle } from '../support/oracle.ts';
import { made, RAMP, read, readAtlas, seenByNibabel } from '../support/volumes.ts';

const row = (values: string, type = 'f4') => `np.array([${values}], '${type}').reshape(-1, 1, 1)`;

describe.skipIf(!hasOracle)('the values of a NIfTI file', () => {
  test('float labels are rounded and missing ones are 0, with a notice', async () => {
    const at = made(`save('a.nii', ${row('7014.9999, 2.0235, -0.001, np.nan, np.inf, 3')})`);
    expect(holdsLabels(await read(at('a.nii')))).toBe(true);
    const { atlas, warnings } = await readAtlas(at('a.nii'));
    expect([...atlas.ids]).toEqual([7015, 2, 0, 0, 0, 3]);
    expect(warnings.join()).toMatch(/held no exact id/);
  });

  test.each([
    ['fractions', row('0, 14.6, 3'), '14.6'],
    ['negative numbers', row('0, -3, 3', 'i2'), '-3'],
    ['nothing but small values, as in a diffusivity map', row('0, 0.0007, 0.0003'), '0.0007'],
    ['a blank first volume', `np.stack([RAMP * 0, RAMP * 0 + 2.5], 3)`, '2.5'],
  ])('a volume with %s is an image', async (_, values, example) => {
    const path = made(`save('a.nii', ${values})`)('a.nii');
    expect(holdsLabels(await read(path))).toBe(false);
    await expect(readAtlas(path)).rejects.toThrow(`such as ${example}, so it is an image`);
  });

  test('a slope is applied once, and ten round trips change nothing', async () => {
    const at = made(`save('0.nii', scl_slope=.3, scl_inter=-7)`);
    for (let n = 0; n < 10; n++) await writeVolume(at(`${n + 1}.nii`), await read(at(`${n}.nii`)));
    const [first, last] = seenByNibabel(at('0.nii'), at('10.nii'));
    expect(last).toEqual(first);
    expect(last.values[10]).toBeCloseTo(-4);
  });

  test('labels are scaled on reading, and a slope of 0 or NaN means none', async () => {
    const at = made(`
for slope in ('2', '0', 'nan'): save(slope + '.nii', scl_slope=float(slope), scl_inter=5)`);
    const ids = async (name: string) => [...(await readAtlas(at(name))).atlas.ids];
    expect(await ids('2.nii')).toEqual(RAMP.map((n) => 2 * n + 5));
    expect([await ids('0.nii'), await ids('nan.nii')]).toEqual([RAMP, RAMP]);
    await writeAtlas(at('out.nii'), (await readAtlas(at('2.nii'))).atlas, false);
    expect(seenByNibabel(at('out.nii'))[0].values).toEqual(await ids('2.nii'));
  });

  test('ids stay distinct at the edge of every integer type', async () => {
    const edges = [0, 255, 256, 32768, 65535, 65537, 16777216, 16777217, 2 ** 31, 2 ** 32 - 1];
    const at = made(`
for n in range(10): save(f'{n}.nii', ${row(edges.join(), 'i8')}[:n + 1])`);
    for (const n of edges.keys()) {
      await writeAtlas(at(`out${n}.nii`), (await readAtlas(at(`${n}.nii`))).atlas, false);
    }
    const seen = seenByNibabel(...edges.map((_, n) => at(`out${n}.nii`)));
    expect(seen.map(({ values }) => values)).toEqual(edges.map((_, n) => edges.slice(0, n + 1)));
  });

  test('every voxel type is read in both byte orders', async () => {
    const types = ['u1', 'i1', 'u2', 'i2', 'u4', 'i4', 'u8', 'i8', 'f4', 'f8'];
    const at = made(`
for t in ${JSON.stringify(types)}:
    for name, order in (('le', '<'), ('be', '>')):
        save(f'{t}{name}.nii', (RAMP - (0 if t[0] == 'u' else 30)).astype(t), order=order)`);
    for (const name of types.flatMap((type) => [`${type}le.nii`, `${type}be.nii`])) {
      const expected = RAMP.map((n) => (name[0] === 'u' ? n : n - 30));
      expect([...(await read(at(name))).data], name).toEqual(expected);
    }
  });

  test('x,y,z,6 and x,y,z,1,6 are six volumes, and trailing zeros are one', async () => {
    const at = made(`
six = np.stack([RAMP + n for n in range(6)], 3)
save('four.nii', six)
save('five.nii', six[:, :, :, None])
save('zeros.nii', dim=[3, 3, 4, 5, 0, 0, 0, 0])
save('counted.nii', dim=[5, 3, 4, 5, 0, 0, 0, 0])`);
    const volumes = await Promise.all(
      ['four', 'five', 'zeros', 'counted'].map((name) => read(at(`${name}.nii`))),
    );
    expect(volumes.map(({ header }) => frameCount(header))).toEqual([6, 6, 1, 1]);
    await writeVolume(at('out.nii'), volumes[1]);
    const [source, saved] = seenByNibabel(at('five.nii'), at('out.nii'));
    expect(saved).toEqual(source);
  });

  test('an image keeps its NaN and infinite voxels', async () => {
    const at = made(`save('a.nii', ${row('1.5, np.nan, -np.inf')})`);
    await writeVolume(at('b.nii'), await read(at('a.nii')));
    expect([...(await read(at('b.nii'))).data]).toEqual([1.5, NaN, -Infinity]);
  });
});

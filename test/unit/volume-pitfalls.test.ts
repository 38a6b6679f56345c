import { writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { toRows } from '../../core/geometry/affine.ts';
import { frameCount } from '../../core/volume.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { hasOracle } from '../support/oracle.ts';
import { newSession } from '../support/sessions.ts';
import { made, seenByNibabel } from '../support/volumes.ts';

// The readers' own tests go into each of these. Here they pass through both front doors.
describe.skipIf(!hasOracle)('troublesome volumes, in the app and on the command line', () => {
  const FILES = `
row = lambda values, kind: np.array(values, kind).reshape(-1, 1, 1)
six = np.stack([RAMP * n + .5 for n in range(6)], 3)
save('apart.nii', RAMP // 30, qoffset_x=20, sform_code=2, qform_code=4)
save('blind.nii', RAMP // 30, sform_code=0, qform_code=0)
turn = nib.affines.from_matvec(nib.eulerangles.euler2mat(.3, .2, .1))
save('oblique.nii', affine=(turn @ AFFINE).round(4))
save('shear.nii', srow_x=[-.5, .015, 0, 10], qform_code=0)
save('pixdim.nii', affine=np.eye(4), qform_code=0, pixdim=[1] + [.5] * 7)
save('floats.nii', row([7014.9999, 2.0235, 0], 'f4'))
save('image.nii', row([14.6, 3, 0], 'f4'))
save('slope.nii', scl_slope=.3, scl_inter=-7)
save('ids.nii', row([0, 255, 256, 65537, 16777217], 'i4'))
save('five.nii', six[:, :, :, None])
save('two.nii', kind=nib.Nifti2Image, order='>')
save('holes.nii', row([1.5, np.nan, np.inf], 'f4'))
save('microns.nii', affine=np.diag([1000] * 3 + [1]) @ AFFINE, xyzt_units=3)
x, y, z = np.mgrid[-19:19, -19:19, -19:19]
save('large.nii', ((x / 14) ** 2 + (y / 17) ** 2 + (z / 12) ** 2 < 1) * (99.5 + x), np.diag([4, 4, 4, 1]))
raw = open('slope.nii', 'rb').read()
for name, content in {'cut.nii': raw[:400], 'empty.nii': b'',
    'lfs.nii': b'version https://git-lfs.github.com/spec/v1\\n',
    'huge.nii': raw[:42] + bytes([0, 112] * 3) + raw[48:]}.items(): open(name, 'wb').write(content)`;
  let at: (name: string) => string;
  beforeEach(() => void (at = made(FILES)));

  test('they are described alike, and leave a project as they came', async () => {
    const cases = {
      apart: /10 mm apart/,
      blind: /left and right are unknown/,
      pixdim: /0.5 mm in pixdim but 1 /,
      ...Object.fromEntries(
        'oblique shear image slope ids five two holes'.split(' ').map((name) => [name, /^$/]),
      ),
    };
    const [app, names] = [newSession(at('')), Object.keys(cases)];
    const paths = names.map((name) => at(`${name}.nii`));
    const { layers } = await app.open(paths);
    for (const [n, { id, grid, header, warnings }] of layers.entries()) {
      expect(warnings.join(), names[n]).toMatch(cases[names[n]]);
      const described = { warnings, affine: toRows(grid.affine), volumes: frameCount(header) };
      expect(earbarJson('info', paths[n])).toMatchObject(described);
      await app.call('exportLayer', {
        layer: id,
        path: `${paths[n]}.nii`,
        allLevels: true,
        replace: false,
      });
    }
    const finite = paths.slice(0, -1);
    const seen = seenByNibabel(...finite, ...finite.map((path) => `${path}.nii`));
    const kept = seen.map(({ qform, ...rest }) => ({ ...rest, x: rest.codes[1] && qform[0][3] }));
    expect(kept.slice(finite.length)).toEqual(kept.slice(0, finite.length));
    expect(layers.filter(({ kind }) => kind === 'labels').map(({ name }) => name)).toEqual([
      'apart',
      'blind',
      'ids',
    ]);
  });

  test('near ids are rounded with a notice, and an image is not labels', async () => {
    const [layer] = (await newSession(at('')).open([at('floats.nii')])).layers;
    const { stdout, stderr } = earbar('labels', 'stats', at('floats.nii'), '--json');
    for (const labels of [layer.table.labels, JSON.parse(stdout)])
      expect(labels).toMatchObject([{ id: 2 }, { id: 7015 }]);
    for (const said of [layer.warnings.join(), stderr]) expect(said).toMatch('no exact id');
    expect(earbar('labels', 'stats', at('image.nii')).stderr).toMatch('it is an image, not labels');
  });

  test('mirroring and planning ask first where the sides are unknown', () => {
    const { status, stderr } = earbar(
      'labels',
      'mirror',
      at('blind.nii'),
      '--from',
      'left',
      '-o',
      at('m.nii'),
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining('--assume-sides')]);
    writeFileSync(at('plan.json'), JSON.stringify({ scan: 'blind.nii' }));
    expect(earbar('plan', at('plan.json'), '-o', at('sheet')).stderr).toMatch('"sidesChecked"');
  });

  test('units are honoured, and one step ends the warning of a false size', async () => {
    const app = newSession(at(''));
    const [microns, large] = (await app.open([at('microns.nii'), at('large.nii')])).layers;
    expect([microns.grid.affine[0], earbarJson('info', at('microns.nii')).voxelSize[0]]).toEqual([
      -0.5, 0.5,
    ]);
    const [{ text, fixes }] = earbarJson('header', 'check', at('large.nii')).doubts;
    expect([large.warnings, text]).toEqual([
      [text],
      expect.stringContaining('large for a macaque'),
    ]);
    const { added } = await app.call('repairLayers', { ...fixes[0], layers: [large.id] });
    expect([added[0].grid.affine[0], added[0].warnings]).toEqual([2, []]);
  });

  test('a file that holds no volume is named for what it is', async () => {
    const cases = { cut: /cut off/, empty: /is empty/, lfs: /Git LFS/, huge: /47.1 TB/ };
    for (const [stem, message] of Object.entries(cases)) {
      const name = `${stem}.nii`;
      await expect(newSession(at('')).open([at(name)])).rejects.toThrow(message);
      expect(earbar('info', at(name)).stderr).toMatch(message);
    }
  });
});

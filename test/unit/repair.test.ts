import * as fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { checkParameters } from '../../core/api/fields.ts';
import { compose, determinant, scaleAndShift, toRows } from '../../core/geometry/affine.ts';
import { axisLetters, offsetAt, voxelCount, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { censusOf, centroidMm } from '../../core/labels/census.ts';
import { doubtsOf } from '../../core/repair/doubts.ts';
import { repairById } from '../../core/repair/fixes/index.ts';
import { falseSize } from '../../core/repair/head-size.ts';
import { ALL_ORDERS } from '../../core/repair/letters.ts';
import { newVolume } from '../../core/volume.ts';
import { carried, subjectOf } from '../../main/repair/carrying.ts';
import { earbar, earbarJson } from '../support/cli.ts';
import { anyGrid, atlasOf, centresOf, contextWith, ORDERS, storedAs } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { AFFINE, largestGap, made, RAMP, read, readAtlas } from '../support/volumes.ts';
import { seenByNibabel } from '../support/volumes.ts';

function repaired(id: string, value, given: object, other?) {
  const repair = repairById(id);
  const parameters = checkParameters(repair, given);
  const onto = repair.space(subjectOf(value), parameters, other);
  const done = carried(value, { ...parameters, effect: repair.effect, onto }, contextWith());
  return { ...done.value, losses: done.losses };
}

const counting = (grid) =>
  newVolume(
    grid,
    Int16Array.from(centresOf(grid), (_, n) => n + 1),
  );
const cube = (count: number, mm: number, order = 0) =>
  storedAs(ORDERS[order], Array(3).fill(count), [mm, mm, mm], Array(3).fill((mm - count * mm) / 2));
const painted = (grid, value) => newVolume(grid, Float32Array.from(centresOf(grid), value));

describe('where voxels go', () => {
  test('crop, pad and reorient leave every voxel at its place', async () => {
    const counts = fc.tuple(fc.nat(2), fc.nat(2), fc.nat(2));
    const check = (grid, axes, before, after) => {
      const volume = counting(grid);
      const padded = repaired('pad', volume, { before, after });
      const turned = repaired('reorient', padded, { axes });
      const cropped = repaired('crop', turned, {});
      for (const result of [padded, turned, cropped]) {
        const expected = centresOf(result.grid).map((mm) => volume.data[offsetAt(grid, mm)] ?? 0);
        expect([...result.data]).toEqual(expected);
        expect(largestGap(result.header.qform, result.grid.affine)).toBeLessThan(1e-9);
      }
      expect([axisLetters(turned.grid), voxelCount(cropped.grid)]).toEqual([
        axes,
        voxelCount(grid),
      ]);
    };
    await fc.assert(
      fc.property(anyGrid(1, 3), fc.constantFrom(...ALL_ORDERS), counts, counts, check),
      {
        numRuns: 20,
      },
    );
  });

  test('each sphinx repair puts nose and crown right, and keeps handedness', () => {
    const volume = counting(cube(2, 1));
    const turns = ['head-first', 'feet-first'].flatMap((position) =>
      ['supine', 'prone'].map((entered) =>
        repaired('header.sphinx', volume, { position, entered }),
      ),
    );
    // AFNI relabels its RAI as RIP. In letters of where axes point, LPS becomes LSA, so RAS RIA.
    expect(turns.map(({ grid }) => axisLetters(grid))).toEqual(['LSA', 'RIA', 'RSP', 'LIP']);
    for (const turned of turns)
      expect([determinant(turned.grid.affine), turned.data]).toEqual([1, volume.data]);
  });

  test('an orientation can be stated freely only where there is none', () => {
    const known = counting(cube(2, 1));
    const blind = {
      ...known,
      header: { ...known.header, sformCode: 0, qformCode: 0, qform: null },
    };
    const stated = ALL_ORDERS.map((axes) => repaired('header.orient', blind, { axes }).grid);
    expect(stated.map(axisLetters)).toEqual(ALL_ORDERS);
    expect(() => repaired('header.orient', known, { axes: 'LAS' })).toThrow('mirror image');
    expect(() => repaired('reorient', blind, { axes: 'LAS' })).toThrow('State the orientation');
    expect(() => repaired('resample', blind, {}, known)).toThrow('State the orientation');
    expect(() => repaired('reorient', known, { axes: 'RLS' })).toThrow('no axis order');
  });

  test('a crop follows a mask on another grid, sees through noise, and tells what it cuts off', () => {
    const [grid, inBox] = [cube(20, 1, 13), (mm) => mm.every((v) => Math.abs(v - 2) < 3)];
    const noisy = painted(grid, (mm, n) => (inBox(mm) ? 100 : 1) + ((n * 7) % 5));
    const mask = painted(cube(10, 2, 30), (mm) => +mm.every((v) => v > 0 && v < 4));
    expect(repaired('crop', noisy, { margin: 1 }).grid.dims).toEqual([8, 8, 8]);
    expect(repaired('crop', noisy, {}, mask).grid.dims).toEqual([4, 4, 4]);
    const atlas = atlasOf(
      grid,
      centresOf(grid).map((mm, n) => (inBox(mm) ? 1 : n ? 0 : 2)),
    );
    const { losses } = repaired('crop', atlas, { from: [0, -9, -9], to: [9, 9, 9] });
    expect(losses).toEqual(['It loses 37 labelled voxels.', 'No voxel is left of Label 2.']);
    expect(() => repaired('crop', atlas, { from: [50, 0, 0], to: [60, 9, 9] })).toThrow('None of');
  });

  test('padding adds 0 whatever the intercept, and air to a CT', () => {
    const edge = (fill: number, scale) => {
      const volume = { ...newVolume(cube(2, 1), new Uint8Array(8).fill(fill)), scale };
      const { data, scale: to } = repaired('pad', volume, { before: [1, 0, 0] });
      return [data[0], data[1]].map((value) => value * to.slope + to.intercept);
    };
    expect(edge(3, { slope: 2, intercept: 5 })).toEqual([0, 11]);
    expect(edge(20, { slope: 1, intercept: -1024 })).toEqual([-1000, -1004]);
  });
});

describe('resampling', () => {
  test('a ramp keeps its place at any voxel size', async () => {
    const ramp = ([x, y, z]) => 3 * x - 2 * y + z;
    const check = (order, size) => {
      const volume = painted(cube(16, 1, order), ramp);
      const result = repaired('resample', volume, { voxelSize: String(size) });
      const misses = centresOf(result.grid).map((mm, n) =>
        mm.every((v) => Math.abs(v) < 4) ? Math.abs(result.data[n] - ramp(mm)) : 0,
      );
      expect(Math.max(...misses)).toBeLessThan(0.01);
    };
    await fc.assert(fc.property(fc.nat(47), fc.constantFrom(0.8, 1.3, 2, 2.5), check), {
      numRuns: 5,
    });
  });

  test('stripes too fine for the new voxels turn grey, and a missing voxel does not spread', () => {
    const stripes = painted(cube(18, 1), (_, n) => (n === 3000 ? NaN : 100 * (n % 2)));
    const { data } = repaired('resample', stripes, { voxelSize: '3' });
    const inner = data.filter((_, n) => n % 6 > 0 && n % 6 < 5);
    expect(Math.max(...inner.map((value) => Math.abs(value - 50)))).toBeLessThan(2);
    const picked = repaired('resample', stripes, { voxelSize: '3', interpolation: 'nearest' });
    expect([...picked.data.subarray(0, 2)]).toEqual([100, 0]);
  });

  test.each([0.5, 1.3, 2, 3])('labels keep their ids, volume and place at %s mm', (size) => {
    const [grid, centre] = [cube(26, 1, 21), [1.3, -0.6, 0.8]];
    const inBall = (mm) => Math.hypot(...mm.map((v, a) => v - centre[a])) < 9;
    const ids = Uint32Array.from(centresOf(grid), (mm) => (inBall(mm) ? 16777217 : 0));
    const result = repaired(
      'resample',
      { ...atlasOf(grid, [16777217]), ids },
      { voxelSize: String(size) },
    );
    const [[id, count], ...others] = censusOf(result.grid, result.ids);
    expect([id, others]).toEqual([16777217, []]);
    expect((count.voxels * voxelVolumeMm3(result.grid)) / ((4 / 3) * Math.PI * 9 ** 3)).toBeCloseTo(
      1,
      1,
    );
    expect(largestGap(centroidMm(result.grid, count), centre)).toBeLessThan(
      0.12 * Math.max(1, size),
    );
  });

  test('a large voxel takes the label that fills it, not the one at its middle', () => {
    const atlas = atlasOf(cube(3, 1), Array(27).fill(5).with(13, 9));
    expect([...repaired('resample', atlas, { voxelSize: '3' }).ids]).toEqual([5]);
  });
});

const scaled = (volume, by: number) => ({
  ...volume,
  grid: {
    ...volume.grid,
    affine: compose(scaleAndShift([by, by, by], [0, 0, 0]), volume.grid.affine),
  },
});

describe('doubts', () => {
  const grid = cube(32, 5.5);
  const inside = (mm, sizes) => Math.hypot(...mm.map((v, a) => (2 * v) / sizes[a])) < 1;
  const body = (isIn) => painted(grid, (mm, n) => (isIn(mm) ? 100 : 1) + ((n * 7) % 11));

  test('a large male with shoulders in view is a macaque, and the same at twice the size is not', () => {
    const male = body((mm) => inside(mm, [122, 150, 105]) || (mm[1] < -72 && Math.abs(mm[2]) < 40));
    expect([falseSize(male), falseSize(scaled(male, 2))?.factor]).toEqual([
      null,
      expect.any(Number),
    ]);
  });

  test('the sphinx position and a far origin are hinted at, and their fixes end the doubt', () => {
    const upright = body((mm) => inside(mm, [90, 130, 85]));
    const away = repaired('header.origin', upright, { at: [0, 0, 70] });
    let volume = repaired('header.sphinx', away, {});
    const doubts = doubtsOf(volume, []);
    expect(doubts.map(({ kind }) => kind)).toEqual(['sphinx', 'origin']);
    for (const { fixes } of doubts)
      volume = repaired(fixes[0].operation, volume, fixes[0].parameters);
    expect(doubtsOf(volume, [])).toEqual([]);
    expect(largestGap(volume.grid.affine, grid.affine)).toBeLessThan(2.8);
  });

  test.skipIf(!hasData).each([
    ['yerkes19/MacaqueYerkes19_T1w_1.0mm.nii.gz', [2, 10, 0.1, 0.001]],
    ['nmt2-asym/tpl-NMT2Asym_res-05_T1w.nii.gz', [2, 4, 0.1]],
    ['nmt2-asym/tpl-NMT2Asym_res-05_T1w_brain.nii.gz', [2, 0.5, 1000]],
  ])('%s raises none, and any false size is undone', async (name, factors) => {
    const volume = await read(`${data.folder}/${name}`);
    expect(doubtsOf(volume, volume.warnings)).toEqual([]);
    for (const by of factors) expect(falseSize(scaled(volume, by))?.factor, `${by}`).toBe(1 / by);
  });
});

describe.skipIf(!hasOracle)('the commands, as nibabel sees their files', () => {
  const FILES = `
OBLIQUE = nib.affines.from_matvec(nib.eulerangles.euler2mat(.3, .2, .1)) @ AFFINE
save('a.nii', np.stack([RAMP, -RAMP], 3), OBLIQUE, scl_slope=.5, scl_inter=0)
save('apart.nii', qoffset_x=20)
save('pixdim.nii', affine=np.eye(4), qform_code=0, pixdim=[1] + [.5] * 7)
save('blind.nii', sform_code=0, qform_code=0)
save('ids.nii', (RAMP // 30 * 7 + 1).astype('u1'))
open('names.csv', 'w').write('id,name\\n1,Caudate\\n8,Putamen\\n')`;
  let at: (name: string) => string;
  beforeEach(() => void (at = made(FILES)));
  let count = 0;
  const run = (command: string, input: string, ...flags: string[]) => {
    const out = at(`out${count++}.nii`);
    earbarJson(...command.split(' '), at(input), ...flags, '-o', out);
    return out;
  };

  test('each gives the affine and the voxels that NumPy does', () => {
    const outs = [
      run('header sphinx', 'a.nii'),
      run('header scale', 'a.nii', '--factor', '0.5'),
      run('header origin', 'a.nii', '--at=1,2,-3'),
      run('header flip', 'a.nii', '--confirm-sides-swapped'),
      run('crop', 'a.nii', '--first', '1,0,2', '--last', '2,2,4'),
      run('reorient', 'a.nii', '--axes', 'pil'),
      run('resample', 'a.nii', '--voxel-size', '0.25,0.75,0.625'),
    ];
    const gaps = python(
      `from scipy.ndimage import zoom
from nibabel.orientations import *
a = nib.load(args[0]); A, D = a.affine, a.get_fdata()
freesurfer = A[[0, 2, 1, 3]] * np.array([-1, 1, 1, 1])[:, None]
cropped = a.slicer[1:3, 0:3, 2:5]
turned = a.as_reoriented(ornt_transform(io_orientation(A), axcodes2ornt('PIL')))
wanted = [(freesurfer, D), (np.diag([.5, .5, .5, 1]) @ A, D),
    (nib.affines.from_matvec(np.eye(3), [-1, -2, 3]) @ A, D), (np.diag([-1, 1, 1, 1]) @ A, D),
    (cropped.affine, cropped.get_fdata()), (turned.affine, turned.get_fdata()),
    (A @ nib.affines.from_matvec(np.diag([.5, 1, .5]), [-.25, 0, -.25]),
     zoom(D, [2, 1, 2, 1], order=1, grid_mode=True, mode='nearest'))]
result = [max(abs(i.get_sform() - M).max(), abs(i.get_qform() - M).max(), abs(i.get_fdata() - V).max())
    for i, (M, V) in zip(map(nib.load, args[1:]), wanted)]`,
      [at('a.nii'), ...outs],
    );
    expect(gaps).toEqual(outs.map(() => expect.closeTo(0, 3)));
  });

  test('a flip needs its flag, and stays on record', () => {
    const refused = earbar('header', 'flip', at('a.nii'), '-o', at('no.nii'));
    expect([refused.status, refused.stderr]).toEqual([
      1,
      expect.stringMatching(/a\.nii: .*--confirm-sides/),
    ]);
    const { doubts } = earbarJson(
      'header',
      'check',
      run('header flip', 'a.nii', '--confirm-sides-swapped'),
    );
    expect(doubts[0].text).toMatch(/flipped by hand/);
  });

  test('the commands that the check lists mend what it doubts', async () => {
    const mended = (name: string, fix: number) => {
      const [, group, verb, , ...flags] = earbarJson('header', 'check', at(name))
        .doubts[0].fixes[fix].command.replace('LETTERS', 'LPS')
        .split(' ');
      return run(`${group} ${verb}`, name, ...flags.slice(0, -2));
    };
    const outs = [
      mended('apart.nii', 0),
      mended('apart.nii', 1),
      mended('pixdim.nii', 1),
      mended('blind.nii', 0),
    ];
    const [sform, qform, pixdim, stated] = seenByNibabel(...outs);
    expect([sform.affine, sform.qform, qform.affine[0][3], pixdim.affine[0][0]]).toEqual([
      AFFINE,
      AFFINE,
      20,
      0.5,
    ]);
    expect([stated.affine[1], stated.codes, stated.values]).toEqual([
      [0, -0.75, 0, 1.125],
      [1, 1],
      RAMP,
    ]);
    for (const out of outs) expect((await read(out)).warnings).toEqual([]);
  });

  test('labels keep their names, and are never mixed', async () => {
    const named = run('pad', 'ids.nii', '--margin', '1', '--table', at('names.csv'));
    const finer = at('finer.nii');
    earbarJson('resample', named, '--like', at('a.nii'), '-o', finer);
    const { atlas } = await readAtlas(finer);
    expect(atlas.table.labels.map(({ name }) => name)).toEqual(['Caudate', 'Putamen']);
    expect([...atlas.ids].filter((id) => ![0, 1, 8].includes(id))).toEqual([]);
    expect(toRows(atlas.grid.affine)).toEqual(seenByNibabel(at('a.nii'))[0].affine);
  });
});

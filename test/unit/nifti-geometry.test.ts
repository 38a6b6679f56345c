import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { toRows } from '../../core/geometry/affine.ts';
import { axisLetters, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { beginStroke, extendStroke } from '../../core/labels/brush.ts';
import { applyPatch } from '../../core/labels/patch.ts';
import { sidesAreKnown } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { atlasOf, ORDERS, storedAs } from '../support/grids.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { scratch } from '../support/scratch.ts';
import { AFFINE, largestGap, made, read, readAtlas, seenByNibabel } from '../support/volumes.ts';

async function savedAgain(path: string) {
  const { atlas, warnings } = await readAtlas(path);
  await writeAtlas(`${path}.out.nii`, atlas, true);
  return { ...atlas, rows: toRows(atlas.grid.affine), warnings, out: `${path}.out.nii` };
}

describe.skipIf(!hasOracle)('where the voxels of a NIfTI file lie', () => {
  test('the sform beats a qform 10 mm away, and saved labels carry both', async () => {
    const at = made(`save('a.nii', qoffset_x=20, sform_code=2, qform_code=4)`);
    const { rows, warnings, out } = await savedAgain(at('a.nii'));
    expect(rows).toEqual(AFFINE);
    expect(warnings).toEqual([expect.stringMatching(/10 mm apart.*uses the sform/)]);
    const [source, saved] = seenByNibabel(at('a.nii'), out);
    expect(saved).toEqual(source);
  });

  test('a qform that mirrors the sform is pointed out', async () => {
    const at = made(`save('a.nii', srow_x=[.5, 0, 0, 10])`);
    expect((await read(at('a.nii'))).warnings.join()).toMatch(/swap left and right/);
  });

  test('a qform alone is read and written as nibabel has it, at any rotation', async () => {
    const at = made(`
from scipy.spatial.transform import Rotation
for n, turn in enumerate(Rotation.random(20, random_state=1).as_matrix()):
    affine = nib.affines.from_matvec(turn * [.5, .75, (-1) ** n], [3, -4, 5])
    save(f'{n}.nii', affine=affine, sform_code=0, srow_x=[9, 9, 9, 9])`);
    const paths = [...Array(20).keys()].map((n) => at(`${n}.nii`));
    const ours = await Promise.all(paths.map(savedAgain));
    const seen = seenByNibabel(...paths, ...ours.map(({ out }) => out));
    ours.forEach(({ rows }, n) => {
      expect(largestGap(rows, seen[n].affine)).toBeLessThan(1e-5);
      expect(largestGap(seen[20 + n].affine, seen[n].affine)).toBeLessThan(1e-5);
      expect(seen[20 + n].codes).toEqual([0, 1]);
    });
  });

  test('with both codes 0 the sides are unknown, and stay so when saved', async () => {
    const at = made(`save('a.nii', sform_code=0, qform_code=0)`);
    const { rows, header, warnings, out } = await savedAgain(at('a.nii'));
    expect([rows[0][0], rows[1][1], rows[2][2]]).toEqual([0.5, 0.75, 1.25]);
    expect(sidesAreKnown(header)).toBe(false);
    expect(warnings.join()).toMatch(/left and right are unknown/);
    const [source, saved] = seenByNibabel(at('a.nii'), out);
    expect([saved.codes, saved.affine]).toEqual([[0, 0], source.affine]);
  });

  test('a flat sform gives way to the qform', async () => {
    const { grid, warnings } = await read(made(`save('a.nii', srow_x=[0, 0, 0, 0])`)('a.nii'));
    expect(largestGap(toRows(grid.affine), AFFINE)).toBe(0);
    expect(warnings.join()).toMatch(/sform is flat/);
  });

  test('a rounded oblique sform and a sheared one are kept as they are', async () => {
    const at = made(`
turn = nib.affines.from_matvec(nib.eulerangles.euler2mat(.3, .2, .1))
save('oblique.nii', affine=(turn @ AFFINE).round(4))
save('shear.nii', srow_x=[-.5, .015, 0, 10], qform_code=0)`);
    for (const name of ['oblique.nii', 'shear.nii']) {
      const { rows, warnings, out } = await savedAgain(at(name));
      const [source, saved] = seenByNibabel(at(name), out);
      expect([rows, saved.affine, warnings]).toEqual([source.affine, source.affine, []]);
    }
  });

  test('pixdim 0.5 and sform 1 are both named, and the sform measures', async () => {
    const at = made(`save('a.nii', affine=np.eye(4), qform_code=0, pixdim=[1] + [.5] * 7)`);
    const { grid, warnings } = await read(at('a.nii'));
    expect(voxelVolumeMm3(grid)).toBe(1);
    expect(warnings.join()).toMatch(/0.5 × 0.5 × 0.5 mm in pixdim but 1 × 1 × 1 mm/);
  });

  test.each([
    ['metres', 1, 0.001],
    ['microns', 3, 1000],
  ])('%s become millimetres', async (unit, code, factor) => {
    const at = made(
      `save('a.nii', affine=np.diag([${factor}] * 3 + [1]) @ AFFINE, xyzt_units=${code})`,
    );
    const { rows, warnings, out } = await savedAgain(at('a.nii'));
    const [saved] = seenByNibabel(out);
    for (const affine of [rows, saved.affine, saved.qform]) {
      expect(largestGap(affine, AFFINE)).toBeLessThan(1e-5);
    }
    expect(warnings).toEqual([expect.stringContaining(unit)]);
  });

  test('microns that pass for millimetres are no head', async () => {
    const at = made(`save('a.nii', affine=np.diag([500, 500, 500, 1]))`);
    expect((await read(at('a.nii'))).warnings.join()).toMatch(/2500 mm across/);
  });

  test.skipIf(!hasData)('a false 1 mm is pointed out, and a true one is not', async () => {
    const yerkes = join(data.folder, 'yerkes19');
    const at = made(`
image = nib.load(${JSON.stringify(join(yerkes, 'norm.mgz'))})
save('a.nii', np.asarray(image.dataobj), image.affine)`);
    expect((await read(at('a.nii'))).warnings.join()).toMatch(/11\d mm wide.*FreeSurfer/);
    expect((await read(join(yerkes, 'MacaqueYerkes19_T1w_1.0mm.nii.gz'))).warnings).toEqual([]);
  });

  test('nibabel finds a painted voxel at the same place in all 48 axis orders', async () => {
    const folder = scratch();
    const grids = ORDERS.map((order) => storedAs(order, [5, 6, 7], [0.5, 0.75, 1], [-2, 1, -3]));
    const paths = grids.map((_, n) => join(folder, `${n}.nii.gz`));
    for (const [n, grid] of grids.entries()) {
      const atlas = atlasOf(grid, Array(210).fill(0));
      const stroke = beginStroke(grid, atlas.ids, { flatAxis: null, id: 7 });
      applyPatch(atlas.ids, extendStroke(stroke, [-1.4, 2.6, 2.1], 0.1));
      await writeAtlas(paths[n], atlas, false);
      expect(toRows((await read(paths[n])).grid.affine)).toEqual(toRows(grid.affine));
    }
    const seen = python(
      `result = [[''.join(nib.aff2axcodes(i.affine))] + [
    nib.affines.apply_affine(form, np.argwhere(i.get_fdata() == 7)).round(2)
    for form in (i.get_sform(), i.get_qform())] for i in map(nib.load, args)]`,
      paths,
    );
    expect(new Set(grids.map(axisLetters)).size).toBe(48);
    expect(seen).toEqual(grids.map((g) => [axisLetters(g), [[-1.5, 2.5, 2]], [[-1.5, 2.5, 2]]]));
  });
});

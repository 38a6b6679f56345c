import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linearOnto } from '../../core/display/upright.ts';
import { compose, distance, scaleAndShift, transformPoint } from '../../core/geometry/affine.ts';
import { corners, offsetAt } from '../../core/geometry/grid.ts';
import { movedGrid } from '../../core/geometry/own-frame.ts';
import { diffLabels } from '../../core/labels/patch.ts';
import { newLabel } from '../../core/labels/table.ts';
import { treeOf } from '../../core/mesh/tree.ts';
import { idsFromChunks } from '../../core/project/chunks.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { skullRoleOf } from '../../core/skull/names.ts';
import { manualPose } from '../../core/transform/pose.ts';
import { newHeader, newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { centresOf, ORDERS, storedAs } from '../support/grids.ts';
import { newSession, outline } from '../support/sessions.ts';
import {
  atShare,
  coarseHead,
  SHELL,
  shellCt,
  shellErrors,
  vaultErrors,
} from '../support/skulls.ts';

function idsByRole({ surfaces, pieces, added }) {
  const made = [...piecesOf(surfaces).filter(({ id }) => pieces.includes(id)), ...added];
  return Object.fromEntries(made.map(({ id, name }) => [skullRoleOf(name), id]));
}

test('a CT from far away is laid on the MRI, and its skull is rebuilt from the edited mask', async () => {
  const { at, open, run, call, commit, state } = newSession();
  const head = coarseHead();
  // A wider view than the MRI's, with a table, in other units than Hounsfield's.
  const wide = {
    dims: [150, 140, 110],
    affine: compose(head.ct.grid.affine, scaleAndShift([1, 1, 1], [-30, -12, -14])),
  };
  const values = linearOnto(wide, head.ct).map((value, n) => {
    const isTable = n >= 150 * 140 * 3 && n < 150 * 140 * 13;
    return 0.1 * (1024 + (isTable ? 900 : value || -1000));
  });
  const pose = manualPose([0, 0, 0], [-80, 10, 15], [140, -310, 520]);
  await writeVolume(at('T1.nii'), head.t1);
  await writeVolume(at('CT.nii'), newVolume(movedGrid(wide, pose), values));
  await open([at('T1.nii'), at('CT.nii')]);

  const first = await run('skull', { ct: [2], mri: [1] });
  expect(outline(state())).toEqual({
    'Outer skull': 'Outer skull, Skull thickness',
    'Inner skull': 'Inner skull',
    'Skull bone': 'Skull bone',
  });
  expect(first.added.map(({ name }) => name)).toEqual(['Bone mask', 'CT on T1']);
  expect(first.report.lines[0]).toContain('Fit: good');
  const [ids, [mask, ct]] = [idsByRole(first), first.added];
  for (const corner of corners({ min: [40, 20, 30], max: [110, 110, 90] })) {
    const [found, wanted] = [ct.grid, wide].map(({ affine }) => transformPoint(affine, corner));
    expect(distance(found, wanted)).toBeLessThan(0.15);
  }
  const outer = await call('surfaceShape', { id: ids.outer });
  expect(atShare(vaultErrors(outer, 'outer'), 0.5)).toBeLessThan(0.3);

  // A window is cut into the vault.
  const topMm = treeOf(outer).nearest([10, 10, 60])!.atMm;
  const before = idsFromChunks(mask.grid, await call('labelVoxels', { layer: mask.id }));
  const after = before.slice();
  for (let n = 0; n < 17 ** 3; n++) {
    const steps = [n % 17, Math.floor(n / 17) % 17, Math.floor(n / 289)];
    after[
      offsetAt(
        mask.grid,
        steps.map((step, a) => topMm[a] + 0.6 * (step - 8)),
      )
    ] = 0;
  }
  await commit([{ kind: 'voxels', layer: mask.id, patch: diffLabels(before, after) }]);
  const second = await run('skull', { ct: [ids.ct], bone: [ids.bone] });
  expect(second.added).toEqual([]);
  const whole = await call('surfaceShape', { id: idsByRole(second).whole });
  expect(treeOf(whole).nearest(topMm)!.distanceMm).toBeGreaterThan(3.5);
  const besideMm = treeOf(outer).nearest([-15, 0, 60])!.atMm;
  expect(treeOf(whole).nearest(besideMm)!.distanceMm).toBeLessThan(0.02);
  await expect(run('skull', { ct: [2], bone: [ids.bone] })).rejects.toThrow('CT: The bone mask');
});

test('a T1 and its tissues give an estimate that says it is one', async () => {
  const { at, open, run, call, state } = newSession();
  const { grid, data } = shellCt(
    storedAs(ORDERS[9], [72, 72, 72], [0.8, 0.8, 0.8], [-25, -30, -27]),
  );
  const t1 = data.map((hu) => (hu < 40 ? 0.5 * (hu + 1000) : 520 - 0.3 * (hu - 40)));
  const tissues = Uint8Array.from(centresOf(grid), (mm, n) =>
    distance(mm, SHELL.centreMm) < SHELL.innerMm ? 1 : data[n] > 700 ? 2 : 0,
  );
  const table = {
    levels: 1,
    labels: [newLabel(1, { name: 'Brain' }), newLabel(2, { name: 'Skull' })],
  };
  await writeVolume(at('T1.nii'), newVolume(grid, t1));
  await writeAtlas(at('tissue.nii'), { grid, header: newHeader(grid), ids: tissues, table }, true);
  await writeVolume(
    at('brain.nii'),
    newVolume(
      grid,
      t1.map((value, n) => value * +(tissues[n] === 1)),
    ),
  );
  await open([at('T1.nii'), at('tissue.nii'), at('brain.nii')]);
  await expect(run('skull-estimate', { t1: [3], mask: [2] })).rejects.toThrow(
    'brain: It shows no dark band',
  );
  const made = await run('skull-estimate', { t1: [1], mask: [2] });
  expect(outline(state())).toEqual({
    'Outer skull (estimate)': 'Outer skull (estimate), Skull thickness (estimate)',
    'Inner skull (estimate)': 'Inner skull (estimate)',
    'Skull bone (estimate)': 'Skull bone (estimate)',
  });
  expect(made.added.map(({ name }) => name)).toEqual(['Bone mask (estimate)']);
  expect(made.report.warnings).toEqual([expect.stringContaining('is an estimate')]);
  const ids = idsByRole(made);
  const [outer, thicknessMm] = [
    await call('surfaceShape', { id: ids.outer }),
    await call('surfaceMap', { id: ids.thickness, map: 0 }),
  ];
  const errors = shellErrors({ outer, thicknessMm });
  expect(atShare(errors.outer, 0.99)).toBeLessThan(0.6);
  // This phantom has no fluid under its bone, for which 0.75 mm are allowed.
  expect(atShare(errors.thickness, 0.5)).toBeCloseTo(0.75, 0);
  for (const name of ['outer.stl', 'outer.gii']) {
    await call('exportPiece', { id: ids.outer, path: at(name), replace: false });
    expect(readFileSync(at(name), 'latin1').slice(0, 600)).toContain('Estimate');
  }
});

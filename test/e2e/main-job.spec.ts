import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import {
  button,
  chooseLabel,
  drag,
  goTo,
  menu,
  previewAndApply,
  stored,
  structure,
  type,
} from '../support/driving.ts';
import { hasOracle, python } from '../support/oracle.ts';
import { data, hasData } from '../support/places.ts';
import { hasElectron } from '../support/shells.ts';
import { test } from './fixtures.ts';

const [FROM, TO] = [
  [-22.125, 10.125, 28.125],
  [-16.125, 10.125, 31.125],
];

// The same three edits in NumPy. Only voxels within a twentieth of a millimetre of the brush's
// rim, where a fraction of a pixel decides, are taken from the export.
const JUDGE = `
from scipy import ndimage
source = nib.load(args['source'])
files = {name: nib.load(args['folder'] + '/' + name + '.nii.gz') for name in ['painted', 'mirrored', 'smoothed']}
painted, mirrored, smoothed = [np.asarray(image.dataobj) for image in files.values()]
original = np.asarray(source.dataobj[..., 0, 5])
a, b = np.array(args['from']), np.array(args['to'])
centre = np.round(nib.affines.apply_affine(np.linalg.inv(source.affine), (a + b) / 2)).astype(int)
box = np.indices((49, 49, 49)).reshape(3, -1).T + centre - 24
world = nib.affines.apply_affine(source.affine, box)
along = np.clip((world - a) @ (b - a) / ((b - a) @ (b - a)), 0, 1)
distance = np.linalg.norm(world - a - along[:, None] * (b - a), axis=1)
expected = original.copy()
expected[tuple(box[(distance < 1.45) | ((distance < 1.55) & (painted[tuple(box.T)] == 4))].T)] = 4

x = source.affine[0, 0] * np.arange(original.shape[0]) + source.affine[0, 3]
assert np.allclose(x, -x[::-1])
reflected = np.where((x > 0)[:, None, None], expected[::-1], expected)

ball = np.linalg.norm(np.indices((5, 5, 5)) - 2, axis=0) <= 2
edge = np.argwhere(ndimage.maximum_filter(reflected, 5) != ndimage.minimum_filter(reflected, 5))
padded = np.pad(reflected, 2, constant_values=-1)
votes = np.stack([padded[tuple((edge + step).T)] for step in np.argwhere(ball)], 1)
counts = np.stack([(votes == votes[:, [n]]).sum(1, dtype=np.int32) for n in range(votes.shape[1])], 1)
score = np.where(votes < 0, -1, counts * 2048 + 1024 * (votes == reflected[tuple(edge.T)][:, None]) - votes)
voted = reflected.copy()
voted[tuple(edge.T)] = votes[np.arange(len(votes)), score.argmax(1)]

added = nib.affines.apply_affine(source.affine, np.argwhere(painted != original))
result = {
  'wrong': [int((f != e).sum()) for f, e in [(painted, expected), (mirrored, reflected), (smoothed, voted)]],
  'changed': [len(added), int((mirrored != painted).sum()), int((smoothed != mirrored).sum())],
  'centre': added.mean(0),
  'geometry': all(np.array_equal(f.get_sform(), source.get_sform()) and np.allclose(f.get_qform(), source.get_qform())
    and all(f.header[k] == source.header[k] for k in ['sform_code', 'qform_code']) for f in files.values()),
}`;

for (const shell of ['desktop', 'browser'] as const) {
  test(`${shell}: paint SARM, mirror, smooth, restart, undo, redo and export`, async ({
    start,
    folder,
  }) => {
    test.skip(!hasData || !hasOracle, 'It needs NMT v2 and nibabel.');
    test.skip(shell === 'desktop' && !hasElectron, "It needs Electron's binary and a display.");
    const first = await start[shell](data.t1, data.sarm);
    let { page } = first;
    await goTo(page, [-12, 20, 17]);
    await expect(structure(page)).toHaveText(
      /putamen.*dorsal_striatum.*basal_ganglia.*telencephalon/,
    );
    await chooseLabel(page, 'claustrum');
    await goTo(page, FROM);
    await button(page, 'Brush').click();
    await button(page, '3D ball').click();
    await type(page, 'Diameter', '3');
    await drag(page, 'Coronal', [
      [0, 0],
      [TO[0] - FROM[0], TO[2] - FROM[2]],
    ]);
    await previewAndApply(page, 'Mirror');
    await previewAndApply(page, 'Smooth');
    await first.stop();

    const second = await start[shell]();
    ({ page } = second);
    await page.getByRole('button', { name: /SARM.*unnamed work/ }).click();
    await expect(page.getByRole('textbox', { name: 'Cursor' })).toHaveValue(FROM.join(', '));
    const exportAs = async (name: string) => {
      await stored(page);
      await second.choose(
        () => menu(page, 'File', 'Export labels…'),
        join(folder, `${name}.nii.gz`),
      );
      await expect(page.getByText(`${name}_labels.txt`)).toBeVisible();
    };
    await button(page, 'Undo: Smooth').click();
    await button(page, 'Undo: Mirror').click();
    await exportAs('painted');
    await button(page, 'Redo: Mirror').click();
    await exportAs('mirrored');
    await page.keyboard.press('Control+y');
    await goTo(page, [-TO[0], TO[1], TO[2]]);
    await expect(structure(page)).toContainText('claustrum');
    await exportAs('smoothed');

    const verdict = python(JUDGE, { source: data.sarm, folder, from: FROM, to: TO });
    expect(verdict).toMatchObject({ wrong: [0, 0, 0], geometry: true });
    expect(Math.min(...verdict.changed)).toBeGreaterThan(3000);
    verdict.centre.forEach((mm, axis) => expect(mm).toBeCloseTo((FROM[axis] + TO[axis]) / 2, 1));
    expect(readFileSync(join(folder, 'smoothed_labels.txt'), 'utf8')).toMatch(
      /^4 .* "claustrum"$/m,
    );
  });
}

import { join } from 'node:path';
import { python } from '../support/oracle.ts';
import { data } from '../support/places.ts';
import { cutCharm, percentRight, rebuild, stackCut, WITH_VOTE } from '../support/sections.ts';
import { timeMs, type Figure } from './measure.ts';

const PEER = `
import time
from scipy import ndimage
truth = np.asarray(nib.load(args[0]).dataobj[..., 0, 5])
mask = np.asarray(nib.load(args[1]).dataobj).squeeze() > 0
cut = np.zeros_like(truth)
cut[2::4] = (truth * mask)[2::4]
start = time.perf_counter()
nearest = ndimage.distance_transform_cdt(cut == 0, 'taxicab', False, True)
built = cut[tuple(nearest)]
result = [time.perf_counter() - start, 100 * (built == truth)[mask & (truth > 0)].mean()]`;

export async function* building(folder: string): AsyncGenerator<Figure> {
  const [stack, out] = ['stack', 'out'].map((name) => join(folder, `${name}.nii.gz`));
  const cut = await cutCharm(folder);
  for (const [what, options, atLeast] of [
    ['CHARM from sections 1 mm apart: stack and fill, from PNG to NIfTI', [], 96],
    ['  with the radial vote too', WITH_VOTE, undefined],
  ] as const) {
    const ms = await timeMs(() => rebuild(stackCut(cut, stack), out, ...options));
    yield { what, value: ms / 1000, unit: 's', atMost: 30 };
    yield { what: '  voxels right', value: await percentRight(cut, out), unit: '%', atLeast };
  }
  const [seconds, percent] = python(PEER, [data.charm, data.cortex]);
  yield { what: "SciPy's Manhattan fill alone, in memory", value: seconds, unit: 's' };
  yield { what: '  voxels right', value: percent, unit: '%' };

  for (const [displacedMm, waveMm, atLeast] of [
    [1, 2, 0.5],
    [1, 8, 0.5],
    [0.5, 8, undefined],
  ]) {
    const displaced = await cutCharm(folder, { displacedMm, waveMm });
    stackCut(displaced, stack);
    const filled = await percentRight(displaced, rebuild(stack, out));
    const voted = await percentRight(displaced, rebuild(stack, out, ...WITH_VOTE));
    const what = `Borders displaced by ${displacedMm} mm, in waves of ${waveMm} mm and up: voxels right`;
    yield { what, value: filled, unit: '%' };
    yield { what: '  with the radial vote', value: voted, unit: '%' };
    yield { what: '  points gained', value: voted - filled, unit: '', atLeast };
  }
}

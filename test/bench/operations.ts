import { availableParallelism } from 'node:os';
import { demoHead } from '../../core/demo/head.ts';
import { sphereSteps } from '../../core/labels/sphere.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { Pool } from '../../main/jobs/pool.ts';
import { labelsMirror } from '../../main/operations/labels-mirror.ts';
import { labelsSmooth } from '../../main/operations/labels-smooth.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { newControl } from '../../native/control.ts';
import { modeFilter } from '../../native/kernels.ts';
import { python } from '../support/oracle.ts';
import { data } from '../support/places.ts';
import { median, repeat, timeMs, type Figure } from './measure.ts';

const PEER = `
import time, warnings
from skimage.filters import rank
from skimage.morphology import ball
warnings.simplefilter('ignore')
ids = np.ascontiguousarray(nib.load(args).dataobj[..., 0, 5]).astype(np.uint16)
result = []
for _ in range(3):
  start = time.perf_counter()
  rank.majority(ids, ball(2))
  result.append(1000 * (time.perf_counter() - start))`;

export async function* operations(): AsyncGenerator<Figure> {
  yield {
    what: 'Generate the demo head',
    value: (await timeMs(demoHead)) / 1000,
    unit: 's',
    atMost: 3,
  };
  const pool = new Pool();
  const [packed] = await pool.run('importFiles', { scope: ANY_FILE, paths: [data.sarm] });
  const atlas = unpackLayer(packed);
  const context = (threads = availableParallelism()) => ({ threads, control: newControl() });
  const typical = async (work) => median(await repeat(21, () => timeMs(work)));
  const run = (operation, parameters) => () =>
    operation.run({ in: atlas }, operation.parameters.parse(parameters), context());
  const asJob = async ({ id }, parameters) => {
    const times = await repeat(5, async () => {
      pool.keepWarm();
      await new Promise((resolve) => setTimeout(resolve, 500));
      return timeMs(() => pool.run('runOnLayer', { operation: id, parameters, layer: 1, packed }));
    });
    return median(times);
  };

  const peerMs = median(python(PEER, data.sarm));
  const steps = sphereSteps(atlas.grid, 0.5);
  const kernelMs = await typical(() => modeFilter(atlas.grid, atlas.ids, steps, context(1)));
  const smoothMs = await typical(run(labelsSmooth, { radius: 0.5 }));
  yield { what: "Smooth: scikit-image's rank.majority", value: peerMs, unit: 'ms' };
  yield { what: 'Smooth: the kernel, one thread', value: kernelMs, unit: 'ms' };
  yield { what: '  times as fast', value: peerMs / kernelMs, unit: 'x', atLeast: 20 };
  yield {
    what: 'Smooth: the operation, with its report of harmed structures',
    value: smoothMs,
    unit: 'ms',
  };
  yield { what: '  times as fast', value: peerMs / smoothMs, unit: 'x', atLeast: 20 };
  yield {
    what: 'Smooth: as a job, from stored chunks to a preview',
    value: await asJob(labelsSmooth, {}),
    unit: 'ms',
  };
  const from = { from: 'left' };
  yield {
    what: 'Mirror everything: the operation',
    value: await typical(run(labelsMirror, from)),
    unit: 'ms',
    atMost: 100,
  };
  yield {
    what: 'Mirror everything: as a job, from stored chunks to a preview',
    value: await asJob(labelsMirror, from),
    unit: 'ms',
    atMost: 100,
  };
  // SARM is nearly symmetric, so this takes it with one side wiped, where every voxel must change.
  atlas.ids.forEach((_, n) => n % 256 >= 128 && (atlas.ids[n] = 0));
  yield {
    what: 'Mirror everything onto an empty side: the operation',
    value: await typical(run(labelsMirror, from)),
    unit: 'ms',
    atMost: 100,
  };
  pool.close();
}

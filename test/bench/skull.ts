import { join } from 'node:path';
import { demoHead } from '../../core/demo/head.ts';
import { estimateBone, SHARE_LEVELS } from '../../core/skull/estimate.ts';
import { levelsOf } from '../../core/skull/levels.ts';
import { skullOf } from '../../core/skull/skull.ts';
import { ORDERS, storedAs } from '../support/grids.ts';
import { data } from '../support/places.ts';
import { shellCt, shellErrors, vaultErrors } from '../support/skulls.ts';
import { median, percentile, repeat, type Figure } from './measure.ts';
import { earbarCost } from './programs.ts';

export async function* skull(folder: string): AsyncGenerator<Figure> {
  const ct = join(data.folder, 'ct/cranium_ct.nii.gz');
  const costs = await repeat(3, (n) => earbarCost('skull', ct, '-o', join(folder, `skull-${n}`)));
  yield {
    what: 'skull on a human head',
    value: median(costs.map(({ seconds }) => seconds)),
    unit: 's',
    atMost: 10,
  };
  yield {
    what: '  its peak memory',
    value: median(costs.map(({ peakMb }) => peakMb)),
    unit: 'MB',
    atMost: 1000,
  };
  const shell = shellCt(storedAs(ORDERS[0], [120, 100, 50], [0.6, 0.6, 1.2], [-33, -32, -28]));
  const { thickness } = shellErrors(skullOf(shell, levelsOf(shell), 10, () => undefined));
  yield {
    what: "Error of a shell's thickness, median",
    value: median(thickness),
    unit: 'mm',
    atMost: 0.2,
  };
  yield { what: '  99th percentile', value: percentile(thickness, 0.99), unit: 'mm', atMost: 0.2 };
  yield { what: '  the largest', value: thickness.at(-1), unit: 'mm', atMost: 0.2 };

  const { t1, ct: demoCt, atlas } = demoHead();
  const brain = { grid: atlas.grid, inside: Uint8Array.from(atlas.ids, (id) => +(id > 0)) };
  const skulls = [
    ['CT', skullOf(demoCt, levelsOf(demoCt), 10, () => undefined), 0.3],
    ['T1', skullOf(estimateBone(t1, brain).shares, SHARE_LEVELS, 10, () => undefined), 0.5],
  ] as const;
  for (const [source, made, atMost] of skulls) {
    for (const face of ['outer', 'inner'] as const) {
      const value = percentile(vaultErrors(made[face], face), 0.95);
      yield {
        what: `The demo's ${face} vault from its ${source}, 95th percentile`,
        value,
        unit: 'mm',
        atMost,
      };
    }
  }
}

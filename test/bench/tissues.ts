import { join } from 'node:path';
import { writeVolume } from '../../main/files/volumes.ts';
import { earbarJson } from '../support/cli.ts';
import { data } from '../support/places.ts';
import { read } from '../support/volumes.ts';
import { deformedNmt, shadedYerkes, tissueDice } from './anatomies.ts';
import type { Figure } from './measure.ts';

const CASES = [
  ['NMT v2, deformed, shaded 2:1 and noisy', deformedNmt, 0.92],
  ['Yerkes19, stripped and shaded 3.5:1', shadedYerkes, 0.9],
] as const;

export async function* tissues(folder: string): AsyncGenerator<Figure> {
  for (const [n, [title, make, target]] of CASES.entries()) {
    const [{ scan, truth }, path] = [await make(), join(folder, `${n}.nii`)];
    await writeVolume(path, scan);
    for (const weight of ['1', '0']) {
      const out = join(folder, `${n}-${weight}`);
      earbarJson('segment', path, '--template', data.nmt, '--prior-weight', weight, '-o', out);
      const dice = tissueDice((await read(join(out, 'tissue.nii.gz'))).data, truth);
      const [priors, atLeast] = weight === '1' ? ['', target] : [', no priors', undefined];
      for (const [name, value] of Object.entries(dice))
        yield { what: `${title}${priors}: ${name}`, value, unit: '', atLeast };
    }
  }
}

// The whole of "earbar segment", as a process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeVolume } from '../../main/files/volumes.ts';
import { data, templates } from '../support/places.ts';
import { likeness } from '../support/shading.ts';
import { read } from '../support/volumes.ts';
import { deformedNmt, shadedYerkes, tissueDice } from './anatomies.ts';
import { repeat, type Figure } from './measure.ts';
import { byElastix, earbarCost } from './programs.ts';
import { finer, PAIR, peakMb, seconds } from './registration.ts';

const segment = (scan: string, out: string, ...more: string[]) =>
  earbarCost('segment', scan, '--template', data.nmt, '-o', out, ...more);

export async function* segmenting(folder: string): AsyncGenerator<Figure> {
  const head = await finer(templates.yerkes.head, join(folder, 'head.nii.gz'));
  const peer = seconds(await repeat(3, () => byElastix(folder, ...PAIR)));
  const own = await repeat(3, (n) => segment(head, join(folder, `${n}`)));
  yield { what: 'elastix on the reference pair', value: peer, unit: 's' };
  yield { what: 'segment, 0.5 mm whole head, every output', value: seconds(own), unit: 's' };
  yield { what: "  times elastix's time", value: seconds(own) / peer, unit: 'x', atMost: 3 };
  yield { what: '  its peak memory', value: peakMb(own), unit: 'MB', atMost: 1500 };
  const { steps } = JSON.parse(readFileSync(join(folder, '0/report.json'), 'utf8'));
  for (const step of steps) yield { what: `  ${step.title}`, value: step.seconds, unit: 's' };
}

export async function* segmented(folder: string): AsyncGenerator<Figure> {
  const cases = [
    ['NMT v2, deformed, shaded 2:1 and noisy', deformedNmt, 0.92],
    ['Yerkes19, stripped and shaded 3.5:1', shadedYerkes, 0.9],
  ] as const;
  for (const [n, [title, make, atLeast]] of cases.entries()) {
    const [{ scan, truth, field, brain }, path] = [await make(), join(folder, `${n}.nii`)];
    await writeVolume(path, scan);
    const out = join(folder, `${n}`);
    const score = async function* (what: string, from: string, bound?: number) {
      const { cortex, white } = tissueDice((await read(join(from, 'tissue.nii.gz'))).data, truth);
      yield { what: `${what}: Dice of cortex`, value: cortex, unit: '', atLeast: bound };
      yield { what: '  of white matter', value: white, unit: '', atLeast: bound };
    };
    segment(path, out);
    yield* score(title, out, atLeast);
    const { correlation } = likeness((await read(join(out, 'field.nii.gz'))).data, field, brain);
    yield { what: "  the field's correlation with the planted one", value: correlation, unit: '' };
    const { figures } = JSON.parse(readFileSync(join(out, 'report.json'), 'utf8'));
    yield { what: '  median thickness', value: figures.medianThicknessMm, unit: 'mm' };
    if (n > 0) continue;
    const mask = join(out, 'brainmask.nii.gz');
    segment(path, `${out}-off`, '--from', out, '--mask', mask, '--prior-weight', '0');
    yield* score('  with priors off', `${out}-off`);
  }
}

// The whole of "earbar segment", as a process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { data, templates } from '../support/places.ts';
import { repeat, type Figure } from './measure.ts';
import { byElastix, earbarCost } from './programs.ts';
import { finer, PAIR, peakMb, seconds } from './registration.ts';

const segment = (scan: string, out: string) =>
  earbarCost('segment', scan, '--template', data.nmt, '-o', out);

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

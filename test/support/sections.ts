import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { frameOf } from '../../core/volume.ts';
import { earbarJson } from './cli.ts';
import { data } from './places.ts';
import { read } from './volumes.ts';

export const colourOf = (id: number) => [(id * 97) % 256, (id * 57 + 40) % 256, id % 251];

export function writeColours(path: string, ids: Iterable<number>) {
  const rows = [...ids].map((id) => `${id} ${colourOf(id).join(' ')} 1 1 1 "Area ${id}"`);
  writeFileSync(path, rows.join('\n'));
  return path;
}

/** Labels on white. */
export function writePicture(
  path: string,
  [width, height]: number[],
  idAt: (column: number, row: number) => number,
) {
  const png = new PNG({ width, height });
  png.data.fill(255);
  for (let at = 0; at < width * height; at++) {
    const id = idAt(at % width, Math.floor(at / width));
    if (id) png.data.set(colourOf(id), 4 * at);
  }
  writeFileSync(path, PNG.sync.write(png, { filterType: 0 }));
}

export const voxelsOf = async (path: string, frame = 0) => frameOf(await read(path), frame);

/** A smooth random shift in pixels: four waves of one to three times `waveMm`, with this root mean square. */
function waves(random: () => number, sizeMm: number, waveMm: number) {
  const parts = Array.from({ length: 4 }, () => {
    const [turn, phase] = [random(), random()].map((share) => 2 * Math.PI * share);
    const rate = (2 * Math.PI) / (4 * waveMm * (1 + 2 * random()));
    return [rate * Math.cos(turn), rate * Math.sin(turn), phase];
  });
  const height = (4 * sizeMm) / Math.SQRT2;
  return (j: number, k: number) =>
    Math.round(height * parts.reduce((sum, [a, b, c]) => sum + Math.sin(a * j + b * k + c), 0));
}

/**
 * CHARM at 0.25 mm as sagittal pictures 1 mm apart, nose to the left, from the midline or the far
 * right leftwards. `displacedMm` moves the borders between areas, in each section another way.
 */
export async function cutCharm(folder: string, { displacedMm = 0, waveMm = 8, first = 254 } = {}) {
  const truth = await voxelsOf(data.charm, 5);
  const sections = join(folder, 'sections');
  mkdirSync(sections, { recursive: true });
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let i = first, n = 1; i >= 0; i -= 4, n++) {
    const idAt = (j: number, k: number) =>
      (j >= 0 && j < 312 && truth[i + 256 * (j + 312 * k)]) || 0;
    const [dj, dk] = [0, 1].map(() => waves(random, displacedMm, waveMm));
    writePicture(join(sections, `section${n}.png`), [312, 200], (column, row) => {
      const [j, k] = [311 - column, 199 - row];
      return idAt(j, k) && (idAt(j + dj(j, k), k + dk(j, k)) || idAt(j, k));
    });
  }
  const colours = writeColours(join(folder, 'colours.txt'), new Set(truth.filter(Boolean)));
  // The grid's first voxel lies at -31.875, -27.75, -8.
  const layout = [
    ...['--right', 'posterior', '--top', 'superior', '--towards', 'left'],
    ...['--pixel', '0.25', '--spacing', '1', `--first=${-31.875 + first / 4}`],
    ...['--zero-column', '200', '--zero-row', '167'],
  ];
  return { truth, sections, colours, layout };
}

type Cut = Awaited<ReturnType<typeof cutCharm>>;

export function stackCut({ sections, colours, layout }: Cut, out: string) {
  earbarJson('labels', 'stack', sections, '--colours', colours, ...layout, '-o', out);
  return out;
}

export const WITH_VOTE = ['--white', data.tissues, '--white-ids', '4'];

export function rebuild(stack: string, out: string, ...options: string[]) {
  earbarJson('labels', 'build', stack, '--mask', data.cortex, '--resample', ...options, '-o', out);
  return out;
}

/** Of the voxels in the cortical mask that CHARM labels, up to that column. */
export async function percentRight({ truth }: Cut, path: string, columns = 256) {
  const [built, mask] = await Promise.all([path, data.cortex].map((each) => voxelsOf(each)));
  let [all, right] = [0, 0];
  for (let at = 0; at < truth.length; at++) {
    if (!truth[at] || !mask[at] || at % 256 >= columns) continue;
    all++;
    if (built[at] === truth[at]) right++;
  }
  return (100 * right) / all;
}

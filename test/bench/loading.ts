import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeNifti } from '../../core/formats/nifti/write.ts';
import { newVolume, type Volume } from '../../core/volume.ts';
import { rowGrid } from '../support/grids.ts';
import { data } from '../support/places.ts';
import { read } from '../support/volumes.ts';
import { median, repeat, type Figure } from './measure.ts';
import { costOf, earbarCost, type Cost } from './programs.ts';

async function usual(run: () => Cost): Promise<Cost> {
  const costs = await repeat(3, run);
  const of = (key: keyof Cost) => median(costs.map((cost) => cost[key]));
  return { seconds: of('seconds'), cpuSeconds: of('cpuSeconds'), peakMb: of('peakMb') };
}

/** The volume so many times on top of itself. Gzip allows one member after another. */
function writeStacked(path: string, volume: Volume, times: number) {
  const [nx, ny, nz] = volume.grid.dims;
  const grid = { ...volume.grid, dims: [nx, ny, nz * times] as typeof volume.grid.dims };
  const [head, voxels] = writeNifti({ ...volume, grid }).map((part) => gzipSync(part));
  writeFileSync(path, Buffer.concat([head, ...new Array(times).fill(voxels)]));
}

/** Start-up is what `earbar info` takes on a volume of eight voxels. */
export async function* loading(folder: string): AsyncGenerator<Figure> {
  const path = join(folder, 'a.nii.gz');
  writeStacked(path, newVolume(rowGrid(8, 0), new Uint8Array(8)), 1);
  const start = await usual(() => earbarCost('info', path));
  yield { what: 'Start-up', value: start.seconds, unit: 's' };
  yield { what: '  memory', value: start.peakMb, unit: 'MB' };
  // A few copies at 0.5 mm have the bytes of a usual scan.
  for (const [name, source, copies] of [
    ['T1', data.t1, 4],
    ['atlas', data.charm05, 2],
  ] as const) {
    const volume = await read(source);
    for (const times of [copies, 10 * copies]) {
      writeStacked(path, volume, times);
      const megabytes = (times * volume.data.byteLength) / 1e6;
      const peer = await usual(() => costOf('gunzip', '-c', path));
      const own = await usual(() => earbarCost('info', path));
      const beyond = (key: keyof Cost) => own[key] - start[key];
      yield { what: `Load ${Math.round(megabytes)} MB of ${name}`, value: own.seconds, unit: 's' };
      yield { what: '  gunzip alone', value: peer.seconds, unit: 's' };
      for (const [what, value, atMost] of [
        ['time beyond start-up, against gunzip', beyond('seconds') / peer.seconds, 1.3],
        ['the same in processor time', beyond('cpuSeconds') / peer.cpuSeconds, undefined],
        ["memory beyond start-up, against the voxels' bytes", beyond('peakMb') / megabytes, 2.2],
      ] as const)
        yield { what: `  ${what}`, value, unit: 'x', atMost };
    }
  }
}

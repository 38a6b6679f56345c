import { distance } from '../../core/geometry/affine.ts';
import type { FileResult } from '../../main/jobs/on-files.ts';
import { earbarJson } from '../support/cli.ts';
import { nmtSurface, workshop, yerkesSurface } from '../support/hemispheres.ts';
import { data, templates } from '../support/places.ts';
import { verticesOf } from '../support/sheets.ts';
import { median, percentile, type Figure } from './measure.ts';

/** The work is on one thread, so processor time is what an idle machine takes. */
async function timed(work: () => Promise<FileResult>) {
  const before = process.cpuUsage();
  const { data: facts, failure } = await work();
  if (failure) throw new Error(failure);
  const { user, system } = process.cpuUsage(before);
  return { ...facts, seconds: (user + system) / 1e6 };
}

export async function* flattening(folder: string): AsyncGenerator<Figure> {
  const { path, run } = workshop(folder);
  earbarJson('surface', 'build', data.tissues, '-o', path('built'));
  for (const [name, surface] of [
    ["NMT v2's left mid", nmtSurface('lh.mid_surface')],
    ["NMT v2's right pial", nmtSurface('rh.gray_surface')],
    ["Yerkes19's white", yerkesSurface('white')],
    ["Yerkes19's pial", yerkesSurface('pial')],
    ['a mid surface built from NMT v2', 'built/lh.mid.surf.gii'],
  ]) {
    // Either command fails if a triangle is flipped.
    for (const command of ['flatten', 'sphere']) {
      const { seconds, medianAreaPercent } = await timed(() =>
        run(command, { surface }, 'out.gii'),
      );
      const [time, share] = command === 'flatten' ? [20, 25] : [];
      yield { what: `surface ${command}, ${name}`, value: seconds, unit: 's', atMost: time };
      yield {
        what: '  median area distortion',
        value: medianAreaPercent,
        unit: '%',
        atMost: share,
      };
    }
  }
}

/** Each of Yerkes19's vertices finds a place on NMT v2 by the spheres, and another by the volumes. */
export async function* spheres(folder: string): AsyncGenerator<Figure> {
  const { path, run, mesh, putData, data: read } = workshop(folder);
  const [nmt, yerkes] = [nmtSurface('lh.white_surface'), yerkesSurface('white')];
  earbarJson('register', templates.yerkes.T1, data.stripped, '-o', path('volumes'));
  earbarJson('apply', path('volumes'), yerkes, '-o', path('moved.gii'));
  const byVolumes = verticesOf(await mesh('moved.gii'));
  const { points } = await mesh(nmt);
  const maps = [0, 1, 2].map((c) => ({ name: '', values: points.filter((_, n) => n % 3 === c) }));
  await putData('places.gii', { kind: 'values', maps });
  for (const rigid of [false, true]) {
    const files = { data: 'places.gii', from: nmt, to: yerkes };
    const { seconds, correlation } = await timed(() =>
      run('carry', files, 'carried.gii', { rigid }),
    );
    const [x, y, z] = (await read('carried.gii')).maps.map(({ values }) => values);
    const mm = byVolumes.map((at, n) => distance(at, [x[n], y[n], z[n]]));
    yield {
      what: `surface carry${rigid ? ' --rigid' : ''} from NMT v2 to Yerkes19`,
      value: seconds,
      unit: 's',
    };
    yield { what: '  correlation of sulcal depth', value: correlation.after, unit: '' };
    yield {
      what: '  median distance from the place by the volumes',
      value: median(mm),
      unit: 'mm',
    };
    yield { what: '  its 90th percentile', value: percentile(mm, 0.9), unit: 'mm' };
  }
}

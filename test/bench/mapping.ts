import { join } from 'node:path';
import { idsAtLevel } from '../../core/labels/hierarchy.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { earbarJson } from '../support/cli.ts';
import { data } from '../support/places.ts';
import { hasWorkbench, printed } from '../support/surface-peers.ts';
import { read, readAtlas } from '../support/volumes.ts';
import { timeMs, type Figure } from './measure.ts';

const SURFACES = join(data.nmt, 'NMT_v2.0_sym_surfaces');

function byEarbar(folder: string, atlas: string, ...more: string[]) {
  const spec = ['--spec', join(SURFACES, 'NMT_v2.0_sym_both.spec')];
  const [labels, back] = ['charm.label.gii', 'back.nii'].map((name) => join(folder, name));
  const { written } = earbarJson('surface', 'from-volume', atlas, ...spec, '-o', labels);
  earbarJson('surface', 'to-volume', ...written, ...spec, '--like', atlas, '-o', back, ...more);
  return [back];
}

function byWorkbench(folder: string, atlas: string) {
  const wb = (...args: string[]) => printed('wb_command', ...args);
  const imported = join(folder, 'imported.nii');
  wb('-volume-label-import', atlas, '', imported);
  return ['lh', 'rh'].map((side) => {
    const [white, mid, pial] = ['white', 'mid', 'gray'].map((state) => join(SURFACES, `${side}.${state}_surface.rsl.gii`));
    const [labels, back] = ['label.gii', 'nii'].map((ending) => join(folder, `${side}.wb.${ending}`));
    const ribbon = ['-ribbon-constrained', white, pial];
    wb('-volume-label-to-surface-mapping', imported, mid, labels, ...ribbon, '-thin-columns');
    wb('-label-to-volume-mapping', labels, mid, atlas, back, ...ribbon);
    return back;
  });
}

export async function* mapping(folder: string): AsyncGenerator<Figure> {
  const path = join(folder, 'level6.nii');
  for (const [size, source] of [['0.25', data.charm], ['0.5', data.charm05]]) {
    const { atlas } = await readAtlas(source);
    const ids = idsAtLevel(atlas, 6);
    await writeAtlas(path, atlas, false);
    const ways = {
      Earbar: () => byEarbar(folder, path),
      'Earbar, --margin 0.1': () => byEarbar(folder, path, '--margin', '0.1'),
      ...(hasWorkbench && { wb_command: () => byWorkbench(folder, path) }),
    };
    for (const [name, way] of Object.entries(ways)) {
      let files: string[] = [];
      const ms = await timeMs(() => (files = way()));
      const [first, second = first] = await Promise.all(files.map(read));
      let [cortex, kept, added] = [0, 0, 0];
      ids.forEach((id, at) => {
        const back = first.data[at] || second.data[at];
        if (id) cortex++;
        if (id && back === id) kept++;
        if (!id && back) added++;
      });
      const atLeast = name === 'Earbar' && size === '0.25' ? 93 : undefined;
      const what = `CHARM 6 at ${size} mm to the surfaces and back, ${name}: kept`;
      yield { what, value: (100 * kept) / cortex, unit: '%', atLeast };
      yield { what: '  voxels that gain a label, of those that had one', value: (100 * added) / cortex, unit: '%' };
      yield { what: '  both ways, both sides', value: ms / 1000, unit: 's' };
    }
  }
}

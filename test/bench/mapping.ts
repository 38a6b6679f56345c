import { join } from 'node:path';
import { idsAtLevel } from '../../core/labels/hierarchy.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { python } from '../support/oracle.ts';
import { CLI, data } from '../support/places.ts';
import { hasWorkbench, printed } from '../support/surface-peers.ts';
import { read, readAtlas } from '../support/volumes.ts';
import type { Figure } from './measure.ts';

const SURFACES = join(data.nmt, 'NMT_v2.0_sym_surfaces');

const SIDES = ['lh', 'rh'];

/** The CPU time of whole processes, which leaves out how many cores each can use. */
function cpuSeconds(commands: string[][]): number {
  const code = `import os, subprocess
for command in args: subprocess.run(command, check=True, capture_output=True)
result = os.times().children_user + os.times().children_system`;
  return python(code, commands);
}

function byEarbar(folder: string, atlas: string, ...more: string[]) {
  const earbar = [process.execPath, CLI, 'surface'];
  const spec = ['--spec', join(SURFACES, 'NMT_v2.0_sym_both.spec')];
  const labels = SIDES.map((side) => join(folder, `${side}.charm.label.gii`));
  const back = join(folder, 'back.nii');
  const seconds = cpuSeconds([
    [...earbar, 'from-volume', atlas, ...spec, '-o', join(folder, 'charm.label.gii')],
    [...earbar, 'to-volume', ...labels, ...spec, '--like', atlas, '-o', back, ...more],
  ]);
  return { files: [back], seconds };
}

/** It samples voxel centres only. Its default of 27 samples a voxel takes far longer. */
function byWorkbench(folder: string, atlas: string) {
  const imported = join(folder, 'imported.nii');
  printed('wb_command', '-volume-label-import', atlas, '', imported);
  const files = SIDES.map((side) => join(folder, `${side}.wb.nii`));
  const commands = SIDES.flatMap((side, n) => {
    const [white, mid, pial] = ['white', 'mid', 'gray'].map((state) =>
      join(SURFACES, `${side}.${state}_surface.rsl.gii`),
    );
    const labels = join(folder, `${side}.wb.label.gii`);
    const ribbon = ['-ribbon-constrained', white, pial, '-voxel-subdiv', '1'];
    return [
      ['-volume-label-to-surface-mapping', imported, mid, labels, ...ribbon, '-thin-columns'],
      ['-label-to-volume-mapping', labels, mid, atlas, files[n], ...ribbon],
    ];
  });
  return { files, seconds: cpuSeconds(commands.map((args) => ['wb_command', ...args])) };
}

export async function* mapping(folder: string): AsyncGenerator<Figure> {
  const path = join(folder, 'level6.nii');
  for (const [size, source] of [
    ['0.25', data.charm],
    ['0.5', data.charm05],
  ]) {
    const { atlas } = await readAtlas(source);
    const ids = idsAtLevel(atlas, 6);
    await writeAtlas(path, atlas, false);
    const ways = {
      Earbar: () => byEarbar(folder, path),
      'Earbar, --margin 0.1': () => byEarbar(folder, path, '--margin', '0.1'),
      ...(hasWorkbench && { wb_command: () => byWorkbench(folder, path) }),
    };
    for (const [name, way] of Object.entries(ways)) {
      const { files, seconds } = way();
      const [first, second = first] = await Promise.all(files.map(read));
      let [cortex, kept, added] = [0, 0, 0];
      ids.forEach((id, at) => {
        const back = first.data[at] || second.data[at];
        if (id) cortex++;
        if (id && back === id) kept++;
        if (!id && back) added++;
      });
      const atLeast = name === 'Earbar' && size === '0.25' ? 93 : undefined;
      const what = `CHARM 6 at ${size} mm there and back, ${name}: kept`;
      yield { what, value: (100 * kept) / cortex, unit: '%', atLeast };
      yield {
        what: '  voxels that gain a label, of those that had one',
        value: (100 * added) / cortex,
        unit: '%',
      };
      yield { what: '  CPU time both ways, for both sides', value: seconds, unit: 's' };
    }
  }
}

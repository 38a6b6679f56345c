import { writeCsv } from '../../core/formats/csv.ts';
import { structuresOf } from '../../core/mesh/structures.ts';
import { companionTitle } from '../../core/project/naming.ts';
import type { Carried } from '../alignment/carry.ts';
import { WHOLE, type Change } from '../alignment/in-view.ts';
import type { FolderFile } from '../files/output-kinds.ts';
import { meshFile } from './meshing/meshes.ts';

function volumesCsv({ brainChange, labels }: Carried): string {
  const all: { name: string; changes: Change[] }[] = [
    { name: 'brainmask', changes: [brainChange] },
    ...labels,
  ];
  return writeCsv(
    ['atlas', 'level', 'id', 'name', 'abbreviation', 'templateMm3', 'scanMm3', 'ratio', 'inView'],
    all.flatMap(({ name: atlas, changes }) =>
      changes.map(({ level, id, name, abbreviation, beforeMm3, afterMm3, inView }) => {
        const ratio = inView < WHOLE ? '' : afterMm3 / beforeMm3;
        return [atlas, level, id, name, abbreviation, beforeMm3, afterMm3, ratio, inView];
      }),
    ),
  );
}

export function carriedFiles(carried: Carried): FolderFile[] {
  const { warped, rigid, brainMask, brain, labels, maps } = carried;
  return [
    { name: 'warped.nii.gz', kind: 'volume', value: warped },
    { name: 'rigid/warped.nii.gz', kind: 'volume', value: rigid.volume },
    { name: 'rigid', kind: 'transform', value: rigid.transform },
    { name: 'brainmask.nii.gz', kind: 'volume', value: brainMask },
    { name: 'brain.nii.gz', kind: 'volume', value: brain },
    ...labels.map(({ name, atlas }): FolderFile => ({
      name: `${name}_in_scan.nii.gz`,
      kind: 'labels',
      value: atlas,
    })),
    ...maps.map(({ name, volume }): FolderFile => ({
      name: `${name}_in_scan.nii.gz`,
      kind: 'volume',
      value: volume,
    })),
    { name: 'volumes.csv', kind: 'text', value: volumesCsv(carried) },
  ];
}

/** The regions of each atlas where they lie in the scan, at its finest level. */
export function surfaceFiles({ labels }: Carried): FolderFile[] {
  // The template's masks and tissue classes are those that have titles.
  const atlases = labels.filter(({ name }) => companionTitle(name) === name);
  return atlases.flatMap(({ name, atlas }) =>
    structuresOf(atlas).map((structure) => {
      const file = meshFile(structure, 'gii');
      return { ...file, name: `surfaces/${name}/${file.name}` };
    }),
  );
}

/** Numbers files that would replace each other, on a disk that ignores letter case too. */
export function withOwnNames(files: readonly FolderFile[]): FolderFile[] {
  const taken = new Set<string>();
  return files.map((file) => {
    let name = file.name;
    for (let n = 2; taken.has(name.toLowerCase()); n++) {
      name = file.name.replace(/_in_(scan|template)\.(?!.*_in_)/, `_${n}$&`);
    }
    taken.add(name.toLowerCase());
    return { ...file, name };
  });
}

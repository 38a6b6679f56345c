import { volumeFromAtlas } from '../../core/formats/atlas.ts';
import { writeAfniExtension } from '../../core/formats/tables/afni.ts';
import { keyNames, writeCharmKeys } from '../../core/formats/tables/charm.ts';
import { renumbered } from '../../core/hierarchy/numbering.ts';
import { widenToHold, type Atlas } from '../../core/labels/atlas.ts';
import { childrenById, deriveLevel, levelNumbers } from '../../core/labels/hierarchy.ts';
import { runsOf } from '../../core/labels/runs.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import type { Volume } from '../../core/volume.ts';
import { listed } from '../../core/wording.ts';
import type { FolderFile } from './output-kinds.ts';

/** "SARM_in_NMT_v2.0_sym" gives "SARM" and "_in_NMT_v2.0_sym". */
function partsOfName(name: string): [family: string, space: string] {
  const stem = stemOf(fileNameFor(stemOf(name)));
  const at = stem.indexOf('_in_');
  return at > 0 ? [stem.slice(0, at), stem.slice(at)] : [stem, ''];
}

/** All levels in one volume, then each alone, then the keys. */
export function layoutNames(name: string, levels: number): string[] {
  const [family, space] = partsOfName(name);
  return [
    `${family}${space}.nii.gz`,
    ...levelNumbers(levels).map((n) => `supplemental_${family}/${family}_${n}${space}.nii.gz`),
    ...keyNames(levels).map((key) => `tables_${family}/${family}_key_${key}`),
  ];
}

/** An atlas as the NMT package holds CHARM and SARM. */
export function charmLayout(
  given: Atlas,
  { name, renumber }: { name: string; renumber: boolean },
): { files: FolderFile[]; warnings: string[] } {
  const { grid, header, table, ids: narrow } = renumber ? renumbered(given) : given;
  // CHARM's voxels have 16 bits, whatever their ids.
  const ids = widenToHold(narrow, 0x100);
  const [levels, [family]] = [levelNumbers(table.levels), partsOfName(name)];
  const volumeNames = levels.map((level) => `${family}_${level}`).join('~');
  const volumes: Volume[] = [
    {
      ...volumeFromAtlas({ grid, header, table, ids }, true),
      extensions: [writeAfniExtension(table, header.space, volumeNames)],
    },
    ...levels.map((level) => {
      const upTo = { levels: level, labels: table.labels.filter((each) => each.level <= level) };
      const atlas = { grid, header, table: upTo, ids: deriveLevel(ids, table, level) };
      return volumeFromAtlas(atlas, false);
    }),
  ];
  const present = new Set(runsOf(ids, ids.length).ids);
  const names = layoutNames(name, table.levels);
  const files = [
    ...volumes.map((value) => ({ kind: 'volume' as const, value })),
    ...writeCharmKeys(table, present).map((value) => ({ kind: 'text' as const, value })),
  ].map((content, n) => ({ ...content, name: names[n] }));
  const children = childrenById(table);
  const mixed = table.labels.filter(({ id }) => children.has(id) && present.has(id));
  const warning = `Some voxels of ${listed(mixed.map((label) => label.name))} lie in no part, and keep the group's id at every finer level.`;
  return { files, warnings: mixed.length > 0 ? [warning] : [] };
}

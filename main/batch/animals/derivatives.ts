import { pathToFileURL } from 'node:url';
import { volumeFromAtlas } from '../../../core/formats/atlas.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { writeTsv } from '../../../core/release/tables.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import { labelOf, prefixOf, type Entities } from './scan.ts';

/** What names and sidecars say of how a scan's files were made. */
export interface Naming {
  entities: Entities;
  /** The scan's: T1w or T2w. */
  suffix: string;
  template: { name: string; files: string[] };
}

/** The standard has no names for these yet. */
export const UNSTANDARD = ['*_earbar', '*_thickness.nii.gz', '*_curv.nii.gz', '*_area.nii.gz'];

function pathOf(entities: Entities, ending: string): string {
  const { sub, ses } = entities;
  return [
    `sub-${sub}`,
    ...(ses ? [`ses-${ses}`] : []),
    'anat',
    `${prefixOf(entities)}_${ending}`,
  ].join('/');
}

/** Holds what BIDS has no name for, as a single run names it. So `apply` and `--from` accept it. */
export const ownFolderOf = (entities: Entities): string => pathOf(entities, 'earbar');

type Standard = [ending: string, sidecar?: object];

function standardNames({ suffix, template }: Naming): Map<string, Standard> {
  const [head, stripped] = [false, true].map((SkullStripped) => ({ SkullStripped }));
  const inTemplate = { ...head, SpatialReference: pathToFileURL(template.files[0]).href };
  return new Map<string, Standard>([
    ['corrected', [`desc-preproc_${suffix}`, head]],
    ['brain', [`desc-brain_${suffix}`, stripped]],
    ['t2', ['desc-preproc_T2w', head]],
    ['warped', [`space-${labelOf(template.name) || 'template'}_${suffix}`, inTemplate]],
    ['brainmask', ['desc-brain_mask', { Type: 'Brain' }]],
    ['cortex', ['label-CGM_mask', { Type: 'ROI' }]],
    ['vessels', ['desc-vessels_mask', { Type: 'ROI' }]],
    ['tissue', ['seg-tissue_dseg']],
    ['tissue5', ['seg-tissue5_dseg']],
    ['csf_probability', ['label-CSF_probseg']],
    ['grey_probability', ['label-GM_probseg']],
    ['white_probability', ['label-WM_probseg']],
    ['thickness', ['thickness']],
    ['curvature', ['curv']],
    ['area', ['area']],
  ]);
}

/** Without it, BIDS takes 1 for grey matter. */
function lookUpTable({ table }: Atlas): string {
  return writeTsv(
    ['index', 'name', 'abbreviation', 'color'],
    table.labels.map(({ id, name, abbreviation, colour }) => [id, name, abbreviation, colour]),
  );
}

/** The files of one run of `segment` or `align`, by their places in a BIDS derivative. */
export function asDerivatives(files: readonly FolderFile[], naming: Naming): FolderFile[] {
  const [names, taken] = [standardNames(naming), new Set<string>()];
  return files.flatMap((file): FolderFile[] => {
    const stem = file.name.replace(/\.nii\.gz$/, '');
    const atlas = file.kind === 'labels' && labelOf(/^([^/]+)_in_scan$/.exec(stem)?.[1] ?? '');
    const [ending, sidecar] = names.get(stem) ?? (atlas ? [`seg-${atlas}_dseg`] : []);
    if (!ending || taken.has(ending.toLowerCase()))
      return [{ ...file, name: `${ownFolderOf(naming.entities)}/${file.name}` }];
    taken.add(ending.toLowerCase());
    const path = pathOf(naming.entities, ending);
    const image =
      file.kind === 'labels'
        ? ({ kind: 'volume', value: volumeFromAtlas(file.value, false) } as const)
        : file;
    const made: FolderFile[] = [{ ...image, name: `${path}.nii.gz` }];
    if (sidecar) made.push({ name: `${path}.json`, kind: 'json', value: sidecar });
    else if (file.kind === 'labels')
      made.push({ name: `${path}.tsv`, kind: 'text', value: lookUpTable(file.value) });
    return made;
  });
}

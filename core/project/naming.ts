import { VOLUME_FORMATS, writerFor } from '../formats/volumes/index.ts';

export const PROJECT_EXTENSION = '.earbar';

export function isProjectPath(path: string): boolean {
  return path.toLowerCase().endsWith(PROJECT_EXTENSION);
}

export const VOLUME_ENDINGS = [...new Set(VOLUME_FORMATS.flatMap(({ endings }) => endings))];
const VOXEL_HALF = /\.(img|brik)(\.gz|\.bz2)?$/i;
const VOLUME_EXTENSION = new RegExp(
  `\\.(${VOLUME_ENDINGS.join('|').replaceAll('.', '\\.')})(\\.gz)?$|${VOXEL_HALF.source}`,
  'i',
);

export function hasVolumeExtension(fileName: string): boolean {
  return VOLUME_EXTENSION.test(fileName);
}

/** "atlas.nii.gz" gives "atlas". */
export function stemOf(fileName: string): string {
  return fileName.replace(VOLUME_EXTENSION, '');
}

/** The ending that a layer is exported with: the one wanted, or its source's if Earbar writes that. */
export function exportEnding(layer: { kind: string; fileName: string }, wanted?: string): string {
  const own = layer.fileName.slice(stemOf(layer.fileName).length);
  const ending = wanted ? `.${wanted}` : writerFor(own) ? own : '.nii.gz';
  return layer.kind === 'labels' ? ending : ending.replace(/^\.seg/i, '');
}

/** A file name that every system accepts, from a name that a user typed. */
export function fileNameFor(name: string): string {
  const plain = name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_').replace(/^\.+/, '') || 'layer';
  // Windows takes these for devices, whatever follows the dot.
  return `${plain.replace(/^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))/i, '$1_')}.nii.gz`;
}

/** The id keeps two alignments of one pair apart. */
export function transformFolderName(id: number, names: { scan: string; template: string }): string {
  return stemOf(
    fileNameFor(`transform_${id}_${names.scan}_to_${names.template}`.replaceAll(' ', '_')),
  );
}

const NMT_TITLES = new Map([
  ['LR_brainmask', 'Hemispheres'],
  ['GM_cortical_mask', 'Cortical grey matter'],
  ['cerebellum_mask', 'Cerebellum'],
  ['segmentation', 'Tissue classes'],
  ['ventricles', 'Ventricles'],
]);

/** What a template's mask is called in the app. A name that is not NMT's is its author's to choose. */
export function companionTitle(name: string): string {
  return NMT_TITLES.get(name) ?? name;
}

/** The name that `companionTitle` was given. */
export function companionName(title: string): string {
  return [...NMT_TITLES].find(([, each]) => each === title)?.[0] ?? title;
}

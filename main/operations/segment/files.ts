import { writeSheet } from '../../../core/formats/csv.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { TISSUES } from '../../../core/library/roles.ts';
import { masked } from '../../../core/mask.ts';
import type { Volume } from '../../../core/volume.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import type { Anatomy } from '../../segmentation/anatomy.ts';
import { MEASURE_FIELDS } from '../../segmentation/morphometry/measures.ts';
import { tissueShares } from '../../segmentation/shares.ts';

export const FILE_NAMES = {
  t2: 't2.nii.gz',
  mask: 'brainmask.nii.gz',
  corrected: 'corrected.nii.gz',
  field: 'field.nii.gz',
  denoised: 'brain.nii.gz',
  tissue: 'tissue.nii.gz',
  ratio: 'ratio.nii.gz',
  fiveClasses: 'tissue5.nii.gz',
  vessels: 'vessels.nii.gz',
  cortex: 'cortex.nii.gz',
  thickness: 'thickness.nii.gz',
  curvature: 'curvature.nii.gz',
  area: 'area.nii.gz',
};
export const ATLAS_ENDING = '_in_scan.nii.gz';
export const probabilityName = (tissue: string): string => `${tissue}_probability.nii.gz`;

function fileOf(name: string, value: Volume | Atlas): FolderFile {
  return 'ids' in value ? { name, kind: 'labels', value } : { name, kind: 'volume', value };
}

export function anatomyFiles(anatomy: Anatomy): FolderFile[] {
  const { mask, corrected, denoised = corrected, regions, surfaces = [] } = anatomy;
  const results = { ...anatomy, denoised: masked(denoised, mask.ids) };
  const shares = anatomy.probabilities && tissueShares(anatomy);
  const rows = regions.map((region) => MEASURE_FIELDS.map((name) => region[name]));
  return [
    { name: '.', kind: 'transform', value: anatomy.transform },
    ...Object.entries(FILE_NAMES).flatMap(([key, name]) => {
      const value = results[key as keyof typeof FILE_NAMES];
      return value ? fileOf(name, value) : [];
    }),
    ...TISSUES.flatMap((tissue) => (shares ? fileOf(probabilityName(tissue), shares[tissue]) : [])),
    ...TISSUES.map((tissue) => fileOf(`${tissue}_modulated.nii.gz`, anatomy.modulated[tissue])),
    ...anatomy.atlases.map(({ name, atlas }) => fileOf(name + ATLAS_ENDING, atlas)),
    ...(rows.length > 0
      ? [{ name: 'regions.csv', kind: 'text' as const, value: writeSheet(MEASURE_FIELDS, rows) }]
      : []),
    ...surfaces.map((file) => ({ ...file, name: `surfaces/${file.name}` })),
  ];
}

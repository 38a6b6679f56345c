import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { newLabel } from '../../core/labels/table.ts';
import { solidMeasures } from '../../core/mesh/measures.ts';
import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { levelsOf } from '../../core/skull/levels.ts';
import { BONE, METAL, skullOf } from '../../core/skull/skull.ts';
import { frameOf, sidesAreKnown } from '../../core/volume.ts';
import { rounded } from '../../core/wording.ts';
import { reportProgress } from '../../native/control.ts';
import type { FolderFile } from '../files/output-kinds.ts';
import { operation } from './operation.ts';
import { onInput, argument } from './ports.ts';

const TABLE = {
  levels: 1,
  labels: [
    newLabel(BONE, { name: 'Bone', colour: '#e0c070' }),
    newLabel(METAL, { name: 'Metal', colour: '#ff4fd8' }),
  ],
};

export const skull = operation({
  id: 'skull',
  title: 'Skull from a CT',
  summary: 'Find the skull in a CT: its bone, its outer and inner surfaces, and its thickness.',
  paper: 'Balan et al. (2024), MEBRAINS 1.0, Generation of a MEBRAINS skull surface template',
  inputs: { ct: argument('volume', 'A CT of the head, in Hounsfield units or not.') },
  outputs: { out: 'folder' },
  parameters: z.object({
    threshold: field(z.number().optional(), {
      label: 'Threshold',
      summary:
        'The value at which bone starts. Without it, a quarter of the way from soft tissue to compact bone.',
    }),
    smoothing: field(z.number().int().min(0).max(200).default(10), {
      label: 'Smoothing',
      summary: 'Iterations of smoothing, which does not shrink the surfaces.',
    }),
  }),
  run({ ct }, { threshold, smoothing }, { control }) {
    const { grid, header } = ct.value;
    const image = { ...ct.value, data: frameOf(ct.value, 0) };
    const levels = onInput(ct, () => levelsOf(image, threshold));
    const made = onInput(ct, () =>
      skullOf(image, levels, smoothing, (done) => reportProgress(control, done)),
    );
    const mm3Of = (id: number): number =>
      voxelVolumeMm3(grid) * made.ids.reduce((sum, each) => sum + +(each === id), 0);
    const [boneMm3, metalMm3, cavityMm3] = [
      mm3Of(BONE),
      mm3Of(METAL),
      solidMeasures(made.inner).volumeMm3,
    ];
    const out: FolderFile[] = [
      { name: 'skull.stl', kind: 'mesh', value: made.whole },
      { name: 'inner.gii', kind: 'mesh', value: made.inner },
      { name: 'outer.gii', kind: 'mesh', value: made.outer },
      {
        name: 'thickness.shape.gii',
        kind: 'vertexData',
        value: vertexValues('Thickness (mm)', made.thicknessMm),
      },
      {
        name: 'bone.nii.gz',
        kind: 'labels',
        value: { grid, header: { ...header, extraDims: [] }, ids: made.ids, table: TABLE },
      },
    ];
    const lines = [
      `Bone starts at ${rounded(levels.threshold, levels.dense - levels.soft > 100 ? 0 : 3)}${levels.isHounsfield ? ' HU' : ", in the image's own units"}.`,
      `${rounded(boneMm3 / 1000, 1)} ml of bone lie around a braincase of ${rounded(cavityMm3 / 1000, 1)} ml.`,
    ];
    const warnings = [
      metalMm3 > 0 &&
        `${ct.path}: ${rounded(metalMm3, 1)} mm³ look like metal, and are labelled so. Do not trust the bone near it.`,
      !levels.isHounsfield &&
        `${ct.path}: Its values are not Hounsfield units, so look at the bone, and that this is a CT.`,
      !sidesAreKnown(header) &&
        `${ct.path}: Its header does not say where left is, so the skull may be mirrored.`,
    ].filter((warning) => warning !== false);
    const data = {
      threshold: levels.threshold,
      hounsfield: levels.isHounsfield,
      boneMm3,
      metalMm3,
      cavityMm3,
    };
    return { outputs: { out }, data, report: { lines, warnings } };
  },
});

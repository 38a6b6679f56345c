import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { toRows } from '../../../core/geometry/affine.ts';
import { matchOfGrids } from '../../../core/geometry/matching.ts';
import { movedGrid } from '../../../core/geometry/own-frame.ts';
import { stemOf } from '../../../core/project/naming.ts';
import { levelsOf } from '../../../core/skull/levels.ts';
import { movedCtName } from '../../../core/skull/names.ts';
import { skullOf } from '../../../core/skull/skull.ts';
import { frameOf, sidesAreKnown, type Volume } from '../../../core/volume.ts';
import { rounded } from '../../../core/wording.ts';
import { reportProgress } from '../../../native/control.ts';
import { surveyImage } from '../../registration/subject.ts';
import { operation } from '../operation.ts';
import { argument, onInput, optionalFlag } from '../ports.ts';
import { fitTo, type Fit } from './aligning.ts';
import { boneMaskOf, EDITED_BONE, resultsOf, SMOOTHING } from './results.ts';

const REMEDY = 'Check that both show the same whole head, and that their voxel sizes are right.';

/** The same voxels, with a header that puts them in the MRI's space. */
function movedOnto(ct: Volume, { header }: Volume, { toMri }: Fit): Volume {
  const [grid, { sformCode, qformCode, space }] = [movedGrid(ct.grid, toMri), header];
  const code = sformCode || qformCode;
  const placed = { sformCode: code || 2, qformCode: code, qform: grid.affine, space };
  // An extension could state the old place.
  return { ...ct, grid, header: { ...ct.header, ...placed }, extensions: [], warnings: [] };
}

export const skull = operation({
  id: 'skull',
  title: 'Skull from a CT',
  summary: 'Find the skull in a CT: its bone, its outer and inner surfaces, and its thickness.',
  paper: 'Balan et al. (2024), MEBRAINS 1.0, Generation of a MEBRAINS skull surface template',
  inputs: {
    ct: argument('volume', 'A CT of the head, in Hounsfield units or not.'),
    mri: optionalFlag('volume', 'An MRI of the same head. The CT and all results are laid on it.'),
    bone: EDITED_BONE,
  },
  outputs: { out: 'folder' },
  parameters: z.object({
    threshold: field(z.number().optional(), {
      label: 'Threshold',
      summary:
        'The value at which bone starts. Without it, a quarter of the way from soft tissue to compact bone.',
    }),
    smoothing: SMOOTHING,
  }),
  run({ ct, mri, bone }, { threshold, smoothing }, context) {
    const given = { ...ct.value, data: frameOf(ct.value, 0) };
    const levels = onInput(ct, () => levelsOf(given, threshold));
    if (mri) onInput(mri, () => surveyImage(mri.value, 'MRI'));
    const fit = mri && onInput(ct, () => fitTo(mri.value, given, levels, context));
    const placed = mri && fit ? movedOnto(ct.value, mri.value, fit) : ct.value;
    const edited = bone && boneMaskOf(bone.value);
    // A mask of the CT as it was scanned moves with it.
    if (edited && fit && matchOfGrids(edited.grid, given.grid) !== 'different')
      edited.grid = movedGrid(edited.grid, fit.toMri);
    const onProgress = (done: number): void =>
      reportProgress(context.control, fit ? 0.7 + 0.3 * done : done);
    const made = onInput(ct, () =>
      skullOf({ ...given, grid: placed.grid }, levels, smoothing, onProgress, edited),
    );
    const { files, volumes, line } = resultsOf(made, placed, {
      isEstimate: false,
      isEdited: !!bone,
    });
    const { isHounsfield, dense, soft } = levels;
    const lines = [
      bone
        ? `The bone is that of ${bone.path}.`
        : `Bone starts at ${rounded(levels.threshold, dense - soft > 100 ? 0 : 3)}${isHounsfield ? ' HU' : ", in the image's own units"}.`,
      line,
    ];
    const warnings = [
      volumes.metalMm3 > 0 &&
        `${ct.path}: ${rounded(volumes.metalMm3, 1)} mm³ look like metal, and are labelled so. Do not trust the bone near it.`,
      !isHounsfield &&
        `${ct.path}: Its values are not Hounsfield units, so look at the bone, and that this is a CT.`,
      ...[ct, mri].map(
        (each) =>
          !!each &&
          !sidesAreKnown(each.value.header) &&
          `${each.path}: Its header does not say where left is, so the skull may be mirrored.`,
      ),
    ].filter((warning) => warning !== false);
    const data = { threshold: levels.threshold, hounsfield: isHounsfield, ...volumes };
    if (!mri || !fit) return { outputs: { out: files }, data, report: { lines, warnings } };

    const { verdict, turnDegrees } = fit;
    const title = movedCtName(stemOf(mri.name));
    files.push({ name: 'ct_on_mri.nii.gz', title, kind: 'volume', value: placed });
    lines.unshift(
      `The CT is turned by ${rounded(turnDegrees, 1)}° onto ${mri.path}. Fit: ${verdict}.`,
    );
    if (verdict === 'doubtful') {
      warnings.unshift(
        `${ct.path}: Its fit to ${mri.path} is doubtful. Look at the skull on the MRI before you plan on it. ${REMEDY}`,
      );
    }
    return {
      outputs: { out: files },
      data: { ...data, fit: { verdict, turnDegrees, ctToMri: toRows(fit.toMri) } },
      report: { lines, warnings },
      failure:
        verdict === 'failed'
          ? `${ct.path}: It could not be laid on ${mri.path}, so the skull must not be used. ${REMEDY}`
          : undefined,
    };
  },
});

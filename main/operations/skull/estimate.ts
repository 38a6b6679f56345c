import { z } from 'zod';
import { holdsLabels } from '../../../core/formats/atlas.ts';
import { maskOf, where } from '../../../core/mask.ts';
import type { Mask } from '../../../core/mesh/mask.ts';
import { estimateBone, SHARE_LEVELS } from '../../../core/skull/estimate.ts';
import { skullOf } from '../../../core/skull/skull.ts';
import { frameOf, sidesAreKnown } from '../../../core/volume.ts';
import { listed, rounded } from '../../../core/wording.ts';
import { reportProgress } from '../../../native/control.ts';
import type { Voxels } from '../../files/input-kinds.ts';
import { operation } from '../operation.ts';
import { argument, onInput } from '../ports.ts';
import { boneMaskOf, EDITED_BONE, resultsOf, SMOOTHING } from './results.ts';

const NOT_BRAIN = /\b(skull|bone|scalp|skin|muscle|vessels?|csf)\b/i;
/** Bone at the skull's base borders on air and more bone, so some is never seen. */
const USUALLY_SEEN = 0.75;

/** Every label but those that are named as something else, or whatever of an image is not 0. */
async function brainIn(mask: Voxels): Promise<Mask & { leftOut: string[] }> {
  const { grid } = mask;
  if (!('ids' in mask) && !(mask.asLabels && holdsLabels(mask)))
    return { grid, inside: maskOf(mask), leftOut: [] };
  const atlas = 'ids' in mask ? mask : await mask.asLabels?.();
  const others = atlas?.table.labels.filter(({ name }) => NOT_BRAIN.test(name)) ?? [];
  const [ids, skipped] = [atlas?.ids ?? [], new Set(others.map(({ id }) => id))];
  const inside = where(ids.length, (at) => ids[at] > 0 && !skipped.has(ids[at]));
  return { grid, inside, leftOut: others.map(({ name }) => name) };
}

export const skullEstimate = operation({
  id: 'skull-estimate',
  title: 'Skull estimate from a T1',
  summary: 'Estimate the skull without a CT, from the dark band that a T1 shows around the brain.',
  inputs: {
    t1: argument('volume', 'A T1 of the whole head.'),
    mask: argument('voxels', 'Its brain mask, or any labels that cover the brain.'),
    bone: EDITED_BONE,
  },
  outputs: { out: 'folder' },
  parameters: z.object({ smoothing: SMOOTHING }),
  async run({ t1, mask, bone }, { smoothing }, { control }) {
    const [brain, { header }] = [await brainIn(mask.value), t1.value];
    const image = { ...t1.value, data: frameOf(t1.value, 0) };
    const { shares, seenShare } = onInput(t1, () => estimateBone(image, brain));
    const onProgress = (done: number): void => reportProgress(control, (1 + done) / 2);
    const made = onInput(t1, () =>
      skullOf(shares, SHARE_LEVELS, smoothing, onProgress, bone && boneMaskOf(bone.value)),
    );
    const space = { grid: shares.grid, header: { ...header, qform: shares.grid.affine } };
    const { files, volumes, line } = resultsOf(made, space, { isEstimate: true, isEdited: !!bone });
    const percent = rounded(100 * seenShare, 0);
    const lines = [
      `Estimate: ${line}`,
      `The bone shows around ${percent}% of the brain. Elsewhere it is filled in.`,
      bone && `The bone is that of ${bone.path}.`,
      brain.leftOut.length > 0 && `Not taken for brain: ${listed(brain.leftOut)}.`,
    ].filter((each) => typeof each === 'string');
    const warnings = [
      `${t1.path}: The skull is an estimate from a T1, not a measurement. Its surfaces can be off by a millimetre, and by more at its base.`,
      seenShare < USUALLY_SEEN &&
        `${t1.path}: The bone shows around only ${percent}% of the brain. Check that ${mask.path} covers the whole brain, and that the scalp is in view.`,
      !sidesAreKnown(header) &&
        `${t1.path}: Its header does not say where left is, so the skull may be mirrored.`,
    ].filter((warning) => warning !== false);
    const data = { estimate: true, seenShare, ...volumes };
    return { outputs: { out: files }, data, report: { lines, warnings } };
  },
});

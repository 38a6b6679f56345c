import { demoHead, TISSUE } from '../../core/demo/head.ts';
import { CRANIAL_CAVITY } from '../../core/demo/outlines.ts';
import { transformPoint } from '../../core/geometry/affine.ts';
import { voxelOfOffset, voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { maskOf, maskVolume, where } from '../../core/mask.ts';
import { shiftBy } from '../../core/transform/rigid.ts';
import type { Volume } from '../../core/volume.ts';
import { resampleVolume } from '../../main/registration/resample.ts';
import { fromTemplate } from '../../main/segmentation/brain/candidates.ts';
import { extractBrain } from '../../main/segmentation/brain/extracting.ts';
import { heightsOf } from '../../main/segmentation/brain/outline.ts';
import { diceOf } from '../../main/segmentation/brain/ranking.ts';
import { refineBrainMask } from '../../main/segmentation/brain/refining.ts';
import type { Scans } from '../../main/segmentation/brain/surroundings.ts';
import { context } from '../support/animals.ts';
import { data, templates } from '../support/places.ts';
import { read } from '../support/volumes.ts';
import { deformedNmt } from './anatomies.ts';
import { timeMs, type Figure } from './measure.ts';

const count = (mask: Uint8Array) => mask.reduce((sum, one) => sum + one, 0);

function shifted(scan: Volume, mask: Uint8Array, mm: number) {
  const way = shiftBy([mm / 2, mm / 2, mm / Math.SQRT2]);
  return maskOf(resampleVolume(maskVolume(scan, mask), [way], scan, 'nearest', context));
}

/** Dice with the truth, the grey matter that is cut off, and what lies over 1 mm outside the truth. */
function* spoiltMasks(name: string, scans: Scans, truth: Uint8Array, grey: Uint8Array) {
  const heights = heightsOf(scans.t1.grid, truth).values;
  const masks = {
    right: truth,
    '1 mm tight': where(truth.length, (at) => heights[at] < -1),
    '1 mm loose': where(truth.length, (at) => heights[at] < 1),
    shifted: shifted(scans.t1, truth, 1.2),
  };
  const cut = (mask: Uint8Array) =>
    100 * (1 - count(mask.map((one, at) => one & grey[at])) / count(grey));
  for (const [how, before] of Object.entries(masks)) {
    const after = refineBrainMask(scans, before, context).inside;
    const far = count(after.map((one, at) => +(one && heights[at] > 1)));
    const what = `${name}, ${how}: Dice from ${diceOf(before, truth).toFixed(3)} to`;
    yield { what, value: diceOf(after, truth), unit: '', atLeast: 0.97 };
    yield {
      what: `  grey matter cut off, from ${cut(before).toFixed(1)}% to`,
      value: cut(after),
      unit: '%',
      atMost: 1.5,
    };
    yield {
      what: '  over 1 mm outside',
      value: (far * voxelVolumeMm3(scans.t1.grid)) / 1000,
      unit: 'ml',
      atMost: 0.3,
    };
  }
}

export async function* brain(): AsyncGenerator<Figure> {
  const { t1, t2, tissue } = demoHead();
  const cavity = where(tissue.ids.length, (at) => {
    if (tissue.ids[at] === 0 || tissue.ids[at] === TISSUE.skull) return false;
    const [x, y, z] = transformPoint(t1.grid.affine, voxelOfOffset(t1.grid, at));
    return CRANIAL_CAVITY(Math.abs(x), y, z) < 0;
  });
  const grey = where(cavity.length, (at) => tissue.ids[at] === TISSUE.grey);
  yield* spoiltMasks('Demo with its T2', { t1, t2 }, cavity, grey);

  const nmt = await deformedNmt();
  const cortex = where(nmt.brain.length, (at) => nmt.truth[at] === 2);
  yield* spoiltMasks('NMT v2, shaded and noisy', { t1: nmt.scan }, nmt.brain, cortex);
  const masks = [{ name: 'Shifted', mask: maskVolume(nmt.scan, shifted(nmt.scan, nmt.brain, 1)) }];
  const ms = await timeMs(() =>
    extractBrain({ t1: nmt.scan }, { masks }, { refine: 'all' }, context),
  );
  yield { what: 'Refining and scoring one mask', value: ms / 1000, unit: 's', atMost: 3 };

  const template = { image: await read(data.t1), brainMask: await read(data.brainMask) };
  const head = await read(templates.yerkes.head);
  const [affine, warped] = (['affine', 'nonlinear'] as const).map(
    (type) =>
      fromTemplate(head, { name: type, template, settings: { type, metric: 'auto' } }, context)
        .inside,
  );
  yield {
    what: `Yerkes19, the affine's mask against the warp's: Dice from ${diceOf(affine, warped).toFixed(3)} to`,
    value: diceOf(refineBrainMask({ t1: head }, affine, context).inside, warped),
    unit: '',
    atLeast: 0.96,
  };
}

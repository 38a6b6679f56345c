import { basename } from 'node:path';
import { parentPort } from 'node:worker_threads';
import type { AlignResponses, Stage, Trial } from '../../core/api/aligning.ts';
import { determinant, IDENTITY } from '../../core/geometry/affine.ts';
import { boundsMm, boxCentre } from '../../core/geometry/grid.ts';
import { maskOf } from '../../core/mask.ts';
import type { Outcome, Setup } from '../../core/project/alignment.ts';
import { measureQuality } from '../../core/quality/measures.ts';
import type { Quality } from '../../core/quality/names.ts';
import type { Registration, RegistrationInputs } from '../../core/transform/registration.ts';
import { toMoving, type Mapping } from '../../core/transform/transform.ts';
import { frameCount, frameOf, newVolume, type Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { concerning } from '../files/errors.ts';
import { isFolder, type Scope } from '../files/scope.ts';
import { readTransform } from '../files/transforms.ts';
import { mayBeVolume, readVolume } from '../files/volumes.ts';
import { unpackLayer } from '../project/exporting.ts';
import type { PackedLayer } from '../project/packing.ts';
import { rigidPart } from '../../core/transform/rigid.ts';
import { register } from '../registration/register.ts';
import { resampleVolume } from '../registration/resample.ts';

/** A setup with the layers that it names. */
export interface Bench {
  setup: Setup;
  packed: Record<number, PackedLayer>;
}

function volumeOf(packed: PackedLayer, frame = 0): Volume {
  const header = { ...packed.layer.header, extraDims: [] };
  const one = 'frames' in packed ? { ...packed, frames: [packed.frames[frame]] } : packed;
  const value = unpackLayer(one);
  return 'ids' in value ? newVolume(value.grid, value.ids, header) : { ...value, header };
}

function inputsOf({ setup, packed }: Bench): RegistrationInputs {
  const mask = (id: number): Volume | undefined => (id ? volumeOf(packed[id]) : undefined);
  const { startFrom, landmarks, pose } = setup;
  const byPose = startFrom === 'pose' || (startFrom === 'landmarks' && landmarks.length < 3);
  return {
    channels: [setup, ...setup.channels].map(({ scan, template }, n) => ({
      moving: volumeOf(packed[scan], n === 0 ? setup.frame : 0),
      fixed: volumeOf(packed[template]),
    })),
    movingMask: mask(setup.scanMask),
    fixedMask: mask(setup.templateMask),
    start: byPose ? (pose ?? undefined) : undefined,
    landmarks: startFrom === 'landmarks' ? landmarks : undefined,
  };
}

function qualityOf(
  image: Volume,
  mapping: Mapping,
  { channels: [{ fixed }], fixedMask }: RegistrationInputs,
  context: Context,
): Quality {
  const warped = resampleVolume(image, mapping, fixed, 'linear', context);
  const mask = fixedMask && maskOf(resampleVolume(fixedMask, [], fixed, 'nearest', context));
  return measureQuality(warped, fixed, mask);
}

export function trialOf(
  { transform, ...judged }: Registration,
  inputs: RegistrationInputs,
  asked: Pick<Outcome, 'title' | 'setup'>,
  context: Context,
): Trial {
  const { affine, warps } = transform;
  const quality = qualityOf(inputs.channels[0].moving, toMoving(transform), inputs, context);
  return { outcome: { ...asked, affine, quality, ...judged }, warps };
}

export function registerLayers(
  { title, ...bench }: Bench & { title: string },
  context: Context,
): Trial {
  const [{ setup }, inputs] = [bench, inputsOf(bench)];
  const watch = (stage: Stage): void => parentPort?.postMessage({ stage });
  return trialOf(
    register(inputs, setup.settings, context, watch),
    inputs,
    { title, setup },
    context,
  );
}

/** Measures what another program made: the warped scan, or the transform. */
export async function readResult(
  { scope, path, ...bench }: Bench & { scope: Scope; path: string },
  context: Context,
): Promise<AlignResponses['readResult']> {
  const inputs = inputsOf(bench);
  const [{ moving, fixed }] = inputs.channels;
  const foreign = { title: basename(path), setup: bench.setup, assessment: null, found: {} };
  // A transform may be a folder, or a prefix that names no file.
  const isVolume = !isFolder(scope, path) && (await mayBeVolume(scope, path).catch(() => false));
  const volume = isVolume ? await readVolume(scope, path) : null;
  if (volume && frameCount(volume.header) === 1) {
    const quality = await concerning(path, () => qualityOf(volume, [], inputs, context));
    const { slope, intercept } = volume.scale;
    const data = new Float32Array(frameOf(volume, 0)).map((value) => value * slope + intercept);
    const outcome = { ...foreign, affine: IDENTITY, rigid: IDENTITY, quality };
    const image = { grid: volume.grid, data, path };
    return { outcome, warps: null, image, warnings: volume.warnings };
  }
  const transform = await readTransform(scope, path, { moving, fixed }, context);
  const { affine, warps, warnings } = transform;
  if (determinant(affine) < 0) warnings.push('It swaps left and right.');
  const quality = qualityOf(moving, toMoving(transform), inputs, context);
  const rigid = rigidPart(affine, boxCentre(boundsMm(fixed.grid)));
  return { outcome: { ...foreign, affine, rigid, quality }, warps, warnings };
}

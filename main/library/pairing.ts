import type { Paired } from '../../core/api/library.ts';
import { fileOf } from '../../core/library/roles.ts';
import { maskOf } from '../../core/mask.ts';
import type { Landmark } from '../../core/points.ts';
import { Problem } from '../../core/problem.ts';
import { landmarkErrors, pairLandmarks } from '../../core/quality/landmarks.ts';
import { overlap } from '../../core/quality/overlap.ts';
import { mirrors } from '../../core/transform/chain.ts';
import type { RegistrationSettings } from '../../core/transform/registration.ts';
import { pointMapper, toFixed, toMoving } from '../../core/transform/transform.ts';
import type { Mapping, Space, Transform } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { readPoints } from '../files/points.ts';
import type { Scope } from '../files/scope.ts';
import { readLayout } from '../files/templates.ts';
import { readTransform } from '../files/transforms.ts';
import { register } from '../registration/register.ts';
import { resampleVolume } from '../registration/resample.ts';
import { requireEntry } from './entries.ts';
import { layoutOfEntry } from './finding.ts';
import { fingerprintOf, keepPair } from './pairs.ts';

export interface Pairing {
  moving: string;
  fixed: string;
  type: RegistrationSettings['type'];
  /** A transform from moving to fixed that exists already. Without it, the two are registered. */
  transform?: string;
  scope: Scope;
  /** From `withStaging`, on the thread that outlives a cancelled job. */
  staging: string;
}

interface Side {
  name: string;
  fingerprint: string;
  image: Volume;
  space: Space;
  brainMask: Volume;
  landmarks: Landmark[];
}

/** Two macaque brains that are merely centred on each other overlap by more. */
const LEAST_OVERLAP = 0.7;
const CLEARLY_BETTER = 0.02;

/** The stripped brain is taken where there is one, as templates differ most in what surrounds it. */
async function sideOf(given: string): Promise<Side> {
  const entry = requireEntry(given);
  const [fingerprint, layout] = [await fingerprintOf(entry), await layoutOfEntry(entry)];
  const wanted = fileOf(layout.files, 'brain') ? ['brain'] : ['t1', 'mask'];
  const files = layout.files.filter(({ role }) => wanted.includes(role));
  const { image, brainMask } = await readLayout(layout.scope, entry.name, { ...layout, files });
  const points = fileOf(layout.files, 'landmarks');
  const landmarks = points ? (await readPoints(layout.scope, points)).landmarks : [];
  const space = { grid: image.grid, header: image.header };
  return { name: entry.name, fingerprint, image, space, brainMask, landmarks };
}

function brainOverlap(moving: Side, fixed: Side, pull: Mapping, context: Context): number {
  const carried = resampleVolume(moving.brainMask, pull, fixed.brainMask, 'nearest', context);
  return overlap(maskOf(carried), maskOf(fixed.brainMask)).dice;
}

/** Only landmarks that share their names are known to be the same. */
function landmarkErrorOf(moving: Side, fixed: Side, transform: Transform): number | null {
  try {
    const { pairs, pairedBy } = pairLandmarks(moving.landmarks, fixed.landmarks);
    return pairedBy === 'name'
      ? landmarkErrors(pairs, pointMapper(toFixed(transform))).meanMm
      : null;
  } catch {
    return null;
  }
}

type Made = { transform: Transform; doubts: string[] };

function registered(moving: Side, fixed: Side, type: Pairing['type'], context: Context): Made {
  const channels = [{ moving: moving.image, fixed: fixed.image }];
  const inputs = { channels, movingMask: moving.brainMask, fixedMask: fixed.brainMask };
  const { transform, assessment } = register(inputs, { type, metric: 'auto' }, context);
  return { transform: { ...transform, verdict: assessment.verdict }, doubts: assessment.reasons };
}

/** Registers two of the library's templates, or takes their transform, and keeps it unless it is wrong. */
export async function pairTemplates(request: Pairing, context: Context): Promise<Paired> {
  const [moving, fixed] = await Promise.all([request.moving, request.fixed].map(sideOf));
  if (moving.name === fixed.name)
    throw new Problem(`${fixed.name} cannot be paired with itself.`, 'Name two templates.');
  const [path, spaces] = [request.transform, { moving: moving.space, fixed: fixed.space }];
  const read = path ? await readTransform(request.scope, path, spaces, context) : null;
  const { transform, doubts } = read
    ? {
        transform: read,
        doubts: read.verdict === 'doubtful' ? ['Its registration was doubtful.'] : [],
      }
    : registered(moving, fixed, request.type, context);

  const refusal = (cause: string, remedy: string): Problem =>
    new Problem(
      `${path ?? `${moving.name} to ${fixed.name}`}: ${cause} The pair is not kept.`,
      remedy,
    );
  const byHand = 'Register them with a start or masks, then add that transform.';
  if (transform.verdict === 'failed')
    throw refusal(['The registration failed.', ...doubts].join(' '), byHand);
  // A brain overlaps its mirror image well, so the overlap cannot tell of this.
  if (mirrors(toMoving(transform))) doubts.push('It swaps left and right.');
  const dice = brainOverlap(moving, fixed, toMoving(transform), context);
  const reversed = read ? brainOverlap(moving, fixed, toFixed(transform), context) : 0;
  if (reversed > Math.max(LEAST_OVERLAP, dice + CLEARLY_BETTER))
    throw refusal(`It seems to carry ${fixed.name} to ${moving.name}.`, 'Swap the two templates.');
  if (dice < LEAST_OVERLAP)
    throw refusal(`The two brains overlap by only ${dice.toFixed(2)} (Dice).`, byHand);

  const record = {
    moving: moving.name,
    fixed: fixed.name,
    fingerprints: [moving.fingerprint, fixed.fingerprint] as [string, string],
    made: new Date().toISOString(),
    source: read ? ('imported' as const) : ('registered' as const),
    doubts,
    overlap: dice,
    landmarkErrorMm: landmarkErrorOf(moving, fixed, transform),
  };
  const pair = await keepPair(request.staging, record, { ...transform, ...spaces });
  return {
    pair,
    warnings: [
      ...(read?.warnings ?? []).filter((text) => !doubts.some((doubt) => text.startsWith(doubt))),
      ...doubts,
    ],
  };
}

import { IDENTITY, invert, type Affine } from '../../core/geometry/affine.ts';
import type { Registration, RegistrationInputs } from '../../core/transform/registration.ts';
import type { RegistrationSettings, Watcher } from '../../core/transform/registration.ts';
import type { Mapping, Transform } from '../../core/transform/transform.ts';
import { rounded } from '../../core/wording.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import { WITH_TENSOR, WITH_TRACE } from '../../native/matching.ts';
import { assess } from './assess.ts';
import { Comparer } from './comparing.ts';
import { deform } from './deforming.ts';
import { buildLevel } from './level.ts';
import { refine } from './linear.ts';
import { Pictures } from './pictures.ts';
import { deformationFor, extentsFor, planFor } from './plan.ts';
import { poseFromLandmarks, rigidPart } from '../../core/transform/rigid.ts';
import { findPoses } from './posing.ts';
import { asWarp, finishWarps, type Shifts } from './shifts.ts';
import { surveySubject } from './subject.ts';

/** At the last level, where a step costs the most, and at the others. */
const WARP_STEPS = { last: 15, others: 25 };

/** Finds the pose, refines it to a rigid or affine transform, and then to a warp if asked. */
export function register(
  { channels, fixedMask, movingMask, start, landmarks = [] }: RegistrationInputs,
  settings: RegistrationSettings,
  context: Context,
  watch?: Watcher,
): Registration {
  const subjects = [
    surveySubject(
      'fixed',
      channels.map((pair) => pair.fixed),
      fixedMask,
      context,
    ),
    surveySubject(
      'moving',
      channels.map((pair) => pair.moving),
      movingMask,
      context,
    ),
  ];
  const plan = planFor(subjects[0], subjects[1], settings);
  const { movingIsSmaller, unitMm, finestMm, levelsMm } = plan;
  const [fixed, moving] = subjects.map(
    (subject) => new Pictures(subject, Math.min(finestMm, unitMm / 2), context),
  );
  const [smaller, larger] = movingIsSmaller ? [moving, fixed] : [fixed, moving];
  /** Between an affine from the fixed subject and one from the smaller, either way. */
  const turned = (affine: Affine): Affine => (movingIsSmaller ? invert(affine) : affine);
  const report = (done: number, title: string, toMoving: () => Mapping): void => {
    reportProgress(context.control, done);
    watch?.({ title, toMoving: toMoving() });
  };

  const given = landmarks.length > 0 ? poseFromLandmarks(landmarks, start ?? IDENTITY) : start;
  const poses = findPoses(smaller, larger, given ? turned(given) : null, unitMm, context);
  const [{ sameContrast }] = poses;
  const [fixedIsCt, movingIsCt] = subjects.map((subject) => subject.channels[0].intensities.isCt);
  const metric =
    settings.metric !== 'auto' ? settings.metric : fixedIsCt !== movingIsCt ? 'mi' : 'lcc';
  const methodAt = deformationFor.bind(null, metric, sameContrast, settings, plan);
  const isWarped = settings.type === 'nonlinear';
  const freedom = settings.type === 'rigid' ? 'rigid' : 'affine';
  let [pose, match] = [poses[0].affine, 0];
  if (freedom === 'rigid') pose = rigidPart(pose, smaller.subject.region.centreMm);
  report(0.3, 'Pose', () => [turned(pose)]);

  const extents = extentsFor(smaller.subject, larger.subject, poses[0]);
  // A warp takes up whatever the finest levels would add to the affine.
  const linearMm = isWarped ? [unitMm / 2] : levelsMm.slice(-2);
  for (const [n, spacingMm] of linearMm.entries()) {
    const comparer = new Comparer(
      buildLevel(smaller, larger, spacingMm, context, { extent: extents.linear }),
      WITH_TENSOR,
      context,
    );
    const { comparison } = methodAt(spacingMm);
    pose = refine(comparer, pose, { freedom, comparison, mostSteps: 20, tolerance: 0.01 }, context);
    match = comparer.agreementAt(pose, comparison).match;
    const title = `${freedom === 'rigid' ? 'Rigid' : 'Affine'} at ${rounded(spacingMm, 2)} mm`;
    report(isWarped ? 0.35 : 0.4 + (0.5 * n) / linearMm.length, title, () => [turned(pose)]);
  }
  const affine = turned(pose);

  let shifts: Shifts | null = null;
  for (const spacingMm of isWarped ? levelsMm : []) {
    const toSmaller = movingIsSmaller ? affine : undefined;
    const level = buildLevel(fixed, moving, spacingMm, context, {
      toSmaller,
      extent: extents.warp,
    });
    const comparer = new Comparer(level, WITH_TRACE, context);
    const steps = spacingMm === finestMm ? WARP_STEPS.last : WARP_STEPS.others;
    const deformation = { ...methodAt(spacingMm), steps };
    const found: Shifts = deform(comparer, affine, shifts, deformation, context);
    match = comparer.agreementAt(affine, deformation.comparison, found.values).match;
    const title = `Warp at ${rounded(spacingMm, 2)} mm`;
    report(0.4 + (0.45 * finestMm) / spacingMm, title, () => [asWarp(found, context), affine]);
    shifts = found;
  }

  const [[fixedSpace, movingSpace], warps] = [
    [channels[0].fixed, channels[0].moving].map(({ grid, header }) => ({ grid, header })),
    shifts && finishWarps(shifts, context),
  ];
  const transform = { fixed: fixedSpace, moving: movingSpace, affine, warps } satisfies Transform;
  const assessment = assess(transform, subjects, poses, match, context);
  return {
    transform: { ...transform, verdict: assessment.verdict },
    rigid: rigidPart(affine, fixed.subject.region.centreMm),
    found: {
      metric,
      movingIsStripped: moving.subject.isStripped,
      fixedIsStripped: fixed.subject.isStripped,
      sameContrast,
      levelsMm,
    },
    assessment,
  };
}

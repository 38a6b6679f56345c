import { expect, test } from 'vitest';
import { compose, distance, IDENTITY, scaleAndShift } from '../../core/geometry/affine.ts';
import { transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { basisOf, staleness } from '../../core/planning/basis.ts';
import {
  fixed,
  leanOf,
  placeIn,
  readIn,
  spelled,
  vectorOf,
  parseScales,
} from '../../core/planning/coordinates.ts';
import { frameIn, framesOf, landmarkChecks, proposalFrom } from '../../core/planning/frames.ts';
import { acrossLine, anglesIn, lineOf, sideAt } from '../../core/planning/line.ts';
import { mountOf } from '../../core/planning/mount.ts';
import type { FrameId, Plan } from '../../core/planning/plan.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { hasData, templates } from '../support/places.ts';
import {
  LABEL,
  labelSource,
  LANDMARKS_MM,
  phantomHead,
  phantomPlan,
  SOURCE,
  TARGET_MM,
} from '../support/plans.ts';
import { landmarksIn } from '../support/volumes.ts';

const POSE = poseFrom({ shiftMm: [7, -30, 12], turnDegrees: [20, -10, 15] }, [0, 0, 0]);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));
const posed = (at: Vec3) => transformPoint(POSE, at);
const read = (plan: Plan, id: FrameId, worldMm: Vec3) =>
  vectorOf(readIn(frameIn(plan, id), worldMm));
const withLandmarks = (landmarks: Plan['landmarks']) =>
  phantomPlan({ landmarks: { ...LANDMARKS_MM, ...landmarks } });

test('landmarks give the frames however the head lies in the scan', () => {
  const plan = phantomPlan({}, POSE);
  expect(read(plan, 'earbar', posed(TARGET_MM))).toEqual(near(TARGET_MM));
  expect(read(plan, 'ac', posed(TARGET_MM))).toEqual(near([-12, -5, 1]));
  // From the PC's bottom, the AC's top is 13 mm ahead and 3 mm up.
  expect(read(plan, 'acpc', posed([-2, 20 + 13, 15 + 3]))).toEqual(
    near([-2, Math.hypot(13, 3), 0]),
  );
  for (const frame of framesOf(plan).all)
    expect(placeIn(frame, readIn(frame, TARGET_MM))).toEqual(near(TARGET_MM));
  expect([-0.25, 0.2, 0.25].map((ml) => sideAt(plan, posed([ml, 40, 30])))).toEqual([
    'left',
    'midline',
    'right',
  ]);
});

test('uneven ridges share their error, and uneven ears are pointed out', () => {
  const plan = withLandmarks({ leftOrbit: [-14, 45, 1], rightOrbit: [14, 45, -1] });
  expect(read(plan, 'earbar', TARGET_MM)).toEqual(near(TARGET_MM));
  expect(landmarkChecks(plan)).toEqual({ earsMm: 50, ridgesDifferMm: 2 });
  expect(mountOf(plan).warnings).toEqual([]);
  expect(mountOf(withLandmarks({ leftEar: [-21, 0, 0] })).warnings.join()).toContain(
    '2.0 mm left of the midline',
  );
});

test('swapped or crowded landmarks give no frame, and the ears then no readings', () => {
  const { leftEar, rightEar, acTop, pcBottom } = LANDMARKS_MM;
  expect(mountOf(withLandmarks({ leftEar: rightEar, rightEar: leftEar }))).toEqual({
    mount: null,
    warnings: [expect.stringContaining('not swapped')],
  });
  expect(mountOf(withLandmarks({ leftEar: rightEar })).mount).toBeNull();
  const backwards = framesOf(withLandmarks({ acTop: pcBottom, pcBottom: acTop }));
  expect(backwards.all.map(({ id }) => id)).toEqual(['earbar', 'ac', 'scan']);
  expect(backwards.problems).toEqual([expect.stringContaining('AC lies in front of PC')]);
});

test("in the sphinx position, the proposal and not the header tells the animal's left", () => {
  const sphinx = poseFrom({ shiftMm: [0, 0, 0], turnDegrees: [90, 0, 180] }, [0, 0, 0]);
  const plan = phantomPlan({ proposal: proposalFrom(sphinx, 1) }, sphinx);
  const [{ targetMm }] = plan.trajectories;
  expect([targetMm[0], sideAt(plan, targetMm), mountOf(plan).warnings]).toEqual([
    expect.closeTo(12),
    'left',
    [],
  ]);
  const { leftEar, rightEar } = plan.landmarks;
  const byHeader = {
    ...plan,
    landmarks: { ...plan.landmarks, leftEar: rightEar, rightEar: leftEar },
  };
  expect([sideAt(byHeader, targetMm), mountOf(byHeader).mount]).toEqual(['left', null]);
});

test("a proposal keeps the animal's size, and its AC-PC plane rises 12.7° to the front", () => {
  const proposal = proposalFrom(
    compose(POSE, scaleAndShift([1.1, 0.9, 1.2], [0, 0, 0])),
    1,
    posed([0, 20, 15]),
  );
  const plan = phantomPlan({ landmarks: {}, proposal });
  expect(read(plan, 'earbar', posed(TARGET_MM))).toEqual(near(TARGET_MM));
  const rise = 10 * Math.tan((12.7 * Math.PI) / 180);
  expect(read(plan, 'acpc', posed([3, 30, 15 + rise]))).toEqual(near([3, Math.hypot(10, rise), 0]));
});

test.skipIf(!hasData)(
  "on NMT v2, the proposed frames agree with the raters' commissures",
  async () => {
    const [ac, pc] = await landmarksIn(templates.nmt.landmarks);
    const plan = phantomPlan({ landmarks: {}, proposal: proposalFrom(IDENTITY, null) });
    expect(distance(read(plan, 'acpc', ac), [0, 0, 0])).toBeLessThan(0.05);
    // The PC's middle lies above the AC's by their two radii, of about 1.4 and 0.7 mm.
    expect(distance(read(plan, 'acpc', pc), [0, -12.85, 2.1])).toBeLessThan(0.2);
  },
);

test("112RM-SL and F99 convert by McLaren et al.'s equations, and only for a scan in one of them", () => {
  const [in112, inF99] = (['112RM-SL', 'F99'] as const).map((space) => phantomPlan({ space }));
  expect(read(in112, 'F99', [10, 20, 30])).toEqual(near([10.534, -4.437, 18.248]));
  expect(read(inF99, '112RM-SL', [10, 20, 30])).toEqual(near([9.46, 44.221, 37.604]));
  const typed = placeIn(frameIn(in112, 'F99'), { ml: 10, ap: 20, dv: 30 });
  expect(read(in112, 'F99', typed)).toEqual(near([10, 20, 30]));
  expect(distance(typed, [9.46, 44.221, 37.604])).toBeLessThan(0.1);
  expect(frameIn(phantomPlan(), 'F99').id).toBe('scan');
});

test('coordinates spell out their signs, and rounding errors decide no tie', () => {
  expect(spelled({ ap: 20, ml: -12, dv: -0.04 })).toBe(
    'AP +20.0 (anterior), ML −12.0 (left), DV 0.0',
  );
  expect([12.249999, 12.250001, -12.249999, 12.249].map((mm) => fixed(mm))).toEqual([
    '12.3',
    '12.3',
    '−12.3',
    '12.2',
  ]);
  expect([-90, 100, 350].map((swivelDeg) => leanOf({ tiltDeg: 5, swivelDeg }))).toEqual(
    ['left', 'right', 'anterior'].map((way) => `top leans ${way}`),
  );
});

test('angles and entries describe the same lines, whichever frame is shown', () => {
  const [plan, targetMm] = [phantomPlan({ frame: 'acpc' }, POSE), posed([0, 0, 0])];
  for (const [entry, tiltDeg, swivelDeg] of [
    [[0, 0, 9], 0, 0],
    [[0, 9, 9], 45, 0],
    [[9, 0, 9], 45, 90],
    [[-9, 0, 0], 90, 270],
  ] as [Vec3, number, number][]) {
    const line = lineOf(plan, { targetMm, approach: { entryMm: posed(entry) } });
    expect(Object.values(anglesIn(plan, line))).toEqual(near([tiltDeg, swivelDeg]));
    expect(lineOf(plan, { targetMm, approach: { tiltDeg, swivelDeg } }).out).toEqual(
      near(line.out),
    );
  }
  const { right, front } = acrossLine(phantomPlan(), { targetMm, out: [0, 0, 1] });
  expect([...right, ...front]).toEqual(near([1, 0, 0, 0, 1, 0]));
});

test('a plan is stale once what it rests on changes', () => {
  const { plan: fresh, anatomy, atlas } = phantomHead();
  const plan = {
    ...fresh,
    basis: basisOf(fresh, anatomy, () => true),
    proposal: proposalFrom(IDENTITY, 9),
  };
  const aligned = (id: number) => ({ id, setup: { scan: SOURCE.scan } });
  const holding = (layer) => ({
    ...anatomy,
    labels: new Map([[SOURCE.atlas, labelSource(layer)]]),
  });
  const reasons = (now = anatomy, gone = 0, alignments = [aligned(9)], of: Plan = plan) =>
    staleness(of, now, (id) => id !== gone, alignments).join();
  expect(reasons(holding(atlas))).toBe('');
  const painted = holding({ ...atlas, ids: atlas.ids.with(0, LABEL.putamen) });
  const labels = atlas.table.labels.map((label) => ({ ...label, parent: 0 }));
  for (const edited of [painted, holding({ ...atlas, table: { levels: 2, labels } })])
    expect(reasons(edited)).toContain('Phantom has been edited');
  expect(reasons(anatomy, SOURCE.atlas)).toContain('Phantom has been removed');
  expect(reasons(anatomy, SOURCE.inner)).toContain('The skull has been removed');
  expect(reasons(anatomy, SOURCE.scan)).toContain('scan has been removed');
  expect(reasons(anatomy, 0, [aligned(9), aligned(10)])).toContain('Propose it again');
  const renewed = (renew: boolean) => ({ ...plan, basis: basisOf(plan, painted, () => renew) });
  expect([false, true].map((renew) => !!reasons(painted, 0, undefined, renewed(renew)))).toEqual([
    true,
    false,
  ]);
});

test('a typed coordinate is read with or without its labels, unless a word and a sign disagree', () => {
  const point = { ap: 19.5, ml: -12, dv: 0 };
  for (const text of [
    spelled(point),
    '19.5, -12, 0',
    'ml −12 mm; DV: 0; ap=19,5',
    'AP 19.5 ML -12 left DV 0',
  ])
    expect(parseScales(text)).toEqual(point);
  expect(() => parseScales('AP 19.5, ML 12 (left), DV 0')).toThrow('says left');
  for (const text of ['AP 1, ML 2', 'AP 1, AP 2, ML 3', 'AP 1, ML 2 L, DV 3', 'AP 1, 2, 3', '1, 2'])
    expect(() => parseScales(text)).toThrow('as in AP 20');
});

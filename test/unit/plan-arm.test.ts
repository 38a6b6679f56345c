import { describe, expect, test } from 'vitest';
import { compose, distance, invert, transformPoint } from '../../core/geometry/affine.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';
import {
  across,
  angleDeg,
  lengthOf,
  minus,
  stepped,
  turned,
  unit,
} from '../../core/geometry/vectors.ts';
import { SCALES } from '../../core/planning/coordinates.ts';
import { proposalFrom } from '../../core/planning/frames.ts';
import { lineOf } from '../../core/planning/line.ts';
import { mountOf } from '../../core/planning/mount.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { armSchema, type Scales } from '../../core/planning/profiles.ts';
import { readingsFor } from '../../core/planning/readings.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { seeded } from '../support/animals.ts';
import { probeAt, quartersAt, touch } from '../support/arms.ts';
import { LANDMARKS_MM, phantomPlan, TARGET_MM } from '../support/plans.ts';

const [BASE, UPRIGHT, ORIGIN] = [phantomPlan(), { tiltDeg: 0, swivelDeg: 0 }, [0, 0, 0] as Vec3];
const SPREAD: Vec3[] = [
  [-20, 0, 25],
  [20, 0, 25],
  [0, 35, 30],
  [0, 8, 45],
];

function dice(seed: number) {
  const random = seeded(seed);
  const within = (most: number) => most * (2 * random() - 1);
  const point = (most: number): Vec3 => [within(most), within(most), within(most)];
  const pick = <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)];
  const pose = (degrees: number, mm: number) =>
    poseFrom({ turnDegrees: point(degrees), shiftMm: point(mm) }, ORIGIN);
  return { within, point, pick, pose };
}

/** A plan, and what only the operating room knows: where the joint is and how the head sits. */
function surgery({ within, point, pick, pose }: ReturnType<typeof dice>) {
  const [toScan, jointMm, onTheDay] = [pose(25, 50), point(120), pick(true, false)];
  const slide = () => ({ zero: within(60), sense: pick(1, -1) });
  const arm = armSchema.parse({
    ...{ ap: slide(), ml: slide(), dv: slide() },
    vernierMm: pick(0.01, 0.1, 0.5),
    tiltStepDeg: pick(0.5, 2, 5),
    swivelStepDeg: pick(1, 2, 7, 15),
    jointMm: pick(jointMm, null),
  });
  const toStand = onTheDay ? compose(pose(8, 5), invert(toScan)) : invert(toScan);
  const touchedAt = onTheDay
    ? pick(UPRIGHT, { tiltDeg: 20 + within(20), swivelDeg: within(180) })
    : UPRIGHT;
  const fiducials = SPREAD.slice(0, onTheDay ? pick(3, 4) : 0).map((at, n) => {
    const atMm = transformPoint(toScan, stepped(at, point(4)));
    return {
      name: `F${n}`,
      atMm,
      reading: touch(arm, jointMm, touchedAt, transformPoint(toStand, atMm)),
    };
  });
  const landmarks = Object.entries(LANDMARKS_MM).map(([name, at]) => [
    name,
    transformPoint(toScan, at),
  ]);
  const frame = pick<Partial<Plan>>(
    { landmarks: Object.fromEntries(landmarks) },
    { landmarks: {}, proposal: proposalFrom(toScan, 1) },
  );
  const plan: Plan = {
    ...BASE,
    ...frame,
    arm,
    fiducials,
    touchedAt,
    frame: pick('earbar', 'acpc', 'scan'),
  };
  const targetMm = transformPoint(toScan, stepped([0, 10, 15], point(25)));
  const approach = pick<Plan['trajectories'][0]['approach']>(
    { entryMm: stepped(targetMm, turned(toScan, [within(30), within(30), 25 + within(20)])) },
    { tiltDeg: 42 + within(42), swivelDeg: within(360) },
    { tiltDeg: pick(0, 30, 60), swivelDeg: pick(0, 45, 90, 180, 270) },
  );
  const referenceMm = onTheDay ? transformPoint(toStand, fiducials[0].atMm) : ORIGIN;
  return { plan, line: lineOf(plan, { targetMm, approach }), toStand, jointMm, referenceMm };
}

test('10,000 random plans put the tip of an independent arm on the target, and report the rounded miss', () => {
  const random = dice(1);
  const worst = { tip: 0, entry: 0, angle: 0, reference: 0, miss: 0, entryMiss: 0, line: 0 };
  const note = (what: keyof typeof worst, error: number) =>
    (worst[what] = Math.max(worst[what], Math.abs(error)));
  let otherSlide = 0;
  for (let n = 0; n < 10_000; n++) {
    const { plan, line, toStand, jointMm, referenceMm } = surgery(random);
    const entryMm = stepped(line.targetMm, line.out, 25);
    const readings = readingsFor(plan, line, entryMm)!;
    const [target, entry] = [line.targetMm, entryMm].map((at) => transformPoint(toStand, at));
    const { arm } = plan;
    function drive(setting: typeof readings.set, reading: Scales) {
      otherSlide += +(setting.slide !== ['across', 'along'][quartersAt(setting) % 2]);
      if (setting === readings.set ? !readings.touchAgain : arm.jointMm)
        return probeAt(arm, jointMm, setting, reading);
      const read = touch(arm, jointMm, setting, referenceMm);
      for (const scale of SCALES) read[scale] += reading[scale] - setting.reference[scale];
      return probeAt(arm, jointMm, setting, read);
    }
    const { exact, set } = readings;
    const [aimed, rounded] = [drive(exact, exact.target), drive(set, set.target)];
    note('tip', distance(aimed.tipMm, target));
    note('angle', angleDeg(aimed.out, turned(toStand, line.out)));
    note('entry', distance(drive(exact, exact.entry!).tipMm, entry));
    note('reference', distance(drive(exact, exact.reference).tipMm, referenceMm));
    note('miss', readings.missMm - distance(rounded.tipMm, target));
    note(
      'entryMiss',
      readings.entryMissMm! - lengthOf(across(minus(entry, rounded.tipMm), rounded.out)),
    );
    note('line', distance(transformPoint(toStand, readings.line.targetMm), rounded.tipMm));
    note('line', angleDeg(turned(toStand, readings.line.out), rounded.out));
  }
  expect(Object.entries(worst).filter(([, error]) => !(error < 0.001))).toEqual([]);
  expect(otherSlide).toBe(0);
});

describe('the setting', () => {
  function readingsAt(tiltDeg: number, swivelDeg: number, arm = {}, targetMm = TARGET_MM) {
    const plan = phantomPlan({ arm });
    const line = lineOf(plan, { targetMm, approach: { tiltDeg, swivelDeg } });
    return readingsFor(plan, line, stepped(targetMm, line.out, 30))!;
  }

  test('of an upright probe is the coordinate added to the zeros, on the verniers', () => {
    const { set, missMm, touchAgain } = readingsAt(0.9, 77, {}, [-12.03, 15.04, 16]);
    expect(set).toMatchObject({
      ...UPRIGHT,
      target: { ap: 15, ml: 28, dv: 31 },
      entry: { dv: 61 },
    });
    expect([missMm, touchAgain]).toEqual([expect.closeTo(0.05, 6), false]);
  });

  test('keeps to the steps and within the ends of the angles', () => {
    expect(readingsAt(21.2, 359.5).set).toMatchObject({ tiltDeg: 22, swivelDeg: 0 });
    expect(readingsAt(20, 359, { swivelStepDeg: 11 }).set.swivelDeg).toBe(0);
    const { set, outOfReach } = readingsAt(45, 315, {
      mostTiltDeg: 45,
      mostSwivelDeg: 45,
      swivelStepDeg: 4,
    });
    expect([set.tiltDeg, set.swivelDeg, outOfReach]).toEqual([44, 316, []]);
  });

  test('says what is out of reach, at the entry too', () => {
    expect(readingsAt(40, 180, { mostTiltDeg: 30, mostSwivelDeg: 90 }).outOfReach.join()).toMatch(
      /tilt is 40°.*swivel is 180°/,
    );
    expect(readingsAt(0, 0, { dv: { max: 50 } }).outOfReach).toEqual([
      'Out of reach: DV would read 61.0, and its scale runs from 0 to 50.',
    ]);
    expect(readingsAt(90, 0)).toBeNull();
  });
});

describe('fiducials', () => {
  /** `spoil` changes the places that the arm is driven to. */
  function mounted(
    places: Vec3[],
    spoil: (at: Vec3, n: number) => Vec3 = (at) => at,
    fields: Partial<Plan> = {},
  ) {
    const plan = { ...BASE, ...fields };
    const fiducials = places.map((atMm, n) => ({
      name: `F${n}`,
      atMm,
      reading: touch(BASE.arm, ORIGIN, plan.touchedAt, spoil(atMm, n)),
    }));
    return mountOf({ ...plan, fiducials });
  }
  const refusal = (...args: Parameters<typeof mounted>) => {
    const { mount, warnings } = mounted(...args);
    return mount ? 'accepted' : warnings.join();
  };

  test('that are good are never refused, however flat they lie', () => {
    const { within, point, pick, pose } = dice(2);
    for (let n = 0; n < 1000; n++) {
      const [hasFrame, height] = [pick(true, false), pick(0, 0.1, 1)];
      const toStand = pose(hasFrame ? 9 : 22, 10);
      const places = SPREAD.slice(0, pick(3, 4)).map(([x, y, z]) =>
        stepped([x, y, height * z], point(4)),
      );
      const touchedAt = pick(UPRIGHT, { tiltDeg: 30 + within(30), swivelDeg: within(180) });
      const noisy = (at: Vec3) => stepped(transformPoint(toStand, at), point(0.3));
      expect(refusal(places, noisy, { touchedAt, landmarks: hasFrame ? BASE.landmarks : {} })).toBe(
        'accepted',
      );
    }
  });

  test('on one line or one spot are refused', () => {
    const line: Vec3[] = [
      [0, 0, 40],
      [0.5, 15, 42],
      [0, 30, 44],
    ];
    expect(refusal(line)).toMatch(/collinear in the scan/);
    expect(refusal(SPREAD.slice(0, 3), (_, n) => line[n])).toMatch(/collinear by their readings/);
    expect(refusal(SPREAD, () => ORIGIN)).toMatch(/collinear by their readings/);
  });

  test('in any mirror are refused, or warned of where three cannot tell', () => {
    const { point, pick } = dice(3);
    const mirror = (normal: Vec3) => (at: Vec3) =>
      minus(stepped(across(at, normal), across(at, normal)), at);
    for (let n = 0; n < 100; n++) {
      const touchedAt = pick(UPRIGHT, { tiltDeg: 40, swivelDeg: (10 * n) % 360 });
      expect(refusal(SPREAD, mirror(unit(point(1))), { touchedAt })).toMatch(/mirrored/);
    }
    const three = SPREAD.slice(0, 3);
    expect(refusal(three, mirror([1, 0, 0]))).toMatch(/mirrored.*ML running/);
    expect(refusal(three, mirror([0, 1, 0]))).toMatch(/mirrored.*AP running/);
    expect(refusal([SPREAD[0], SPREAD[1], SPREAD[3]], mirror([0, 0, 1]))).toMatch(/mirrored/);
    expect(mounted(three, mirror([0, 0, 1])).warnings.join()).toMatch(/which way DV grows/);
    expect(refusal(three, (_, n) => three[[1, 0, 2][n]])).toMatch(/mirrored/);
  });

  test('each have a residual, and a large one is named', () => {
    const square: Vec3[] = [
      [-20, 0, 30],
      [20, 0, 30],
      [20, 40, 30],
      [-20, 40, 30],
      [0, 20, 50],
    ];
    const { mount, warnings } = mounted(square, (at, n) => stepped(at, [0, 0, 2.5], +(n === 4)));
    expect(mount!.fit!.residuals.map(({ mm }) => +mm.toFixed(6))).toEqual([0.5, 0.5, 0.5, 0.5, 2]);
    expect(warnings).toEqual([expect.stringContaining('F4 is 2.5 mm')]);
    const slipped = (points: Vec3[]) =>
      mounted(points, (at, n) => stepped(at, [6, 8, 0], +(n === 1))).warnings.filter((text) =>
        text.includes('Touch'),
      );
    expect(slipped(square)).toEqual([expect.stringContaining('F1 is 10.0 mm')]);
    expect(slipped(square.slice(0, 3))).toEqual([expect.stringContaining('agree only to')]);
    expect(mounted(square.slice(0, 2))).toMatchObject({
      mount: { fit: null },
      warnings: [expect.stringContaining('not used')],
    });
  });
});

import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { distance, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { across, dot, lengthOf, minus, stepped, unit } from '../../core/geometry/vectors.ts';
import { joined } from '../../core/mesh/joining.ts';
import { chamberOf, holeLine, holeName } from '../../core/planning/hardware/chamber.ts';
import { craniotomyOf } from '../../core/planning/hardware/craniotomy.ts';
import { screwOf } from '../../core/planning/hardware/screw.ts';
import { outOf } from '../../core/planning/line.ts';
import { screwSchema } from '../../core/planning/plan.ts';
import type { Anatomy, ChamberReadout } from '../../core/planning/readouts.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { between, ORDERS } from '../support/grids.ts';
import { LABEL, labelAt, phantomHead, phantomPlan, SKULL } from '../support/plans.ts';
import { TARGET_MM, trajectoryTo } from '../support/plans.ts';
import { globeMesh, verticesOf } from '../support/sheets.ts';
import { soundVolumeMm3 } from '../support/solids.ts';

const { anatomy, skull, trajectory: TO_PUTAMEN } = phantomHead({ divisions: 64 });
const { centreMm: CENTRE } = SKULL;
const ESTIMATE = { ...phantomPlan().skull!, estimate: true };

/** The phantom's skull with other values of thickness. */
const withBone = (mmAt: (worldMm: Vec3) => number): Anatomy => ({
  ...anatomy,
  skull: { ...skull, thicknessMm: Float32Array.from(verticesOf(skull.outer), mmAt) },
});
const onSphere = (x: number, y: number, radiusMm = SKULL.outerMm): Vec3 => [
  x,
  y,
  CENTRE[2] + Math.sqrt(radiusMm ** 2 - x * x - (y - CENTRE[1]) ** 2),
];
/** Along a radius of the skull, leaning right. */
const radial = (tiltDeg: number, fields = {}) =>
  trajectoryTo(CENTRE, {
    approach: { tiltDeg: Math.abs(tiltDeg), swivelDeg: tiltDeg < 0 ? 270 : 90 },
    ...fields,
  });
const only = (...words: string[]) => words.map((each) => expect.stringContaining(each));

/** With a checked profile, on the plan's first trajectory. */
function chamberWith(
  { profile = {}, ...own }: Record<string, object | number> = {},
  fields = {},
  head = anatomy,
) {
  const chamber = { trajectory: 't1', profile: { checked: true, ...(profile as object) }, ...own };
  const plan = phantomPlan({ chambers: [chamber], ...fields });
  return chamberOf(plan, head, phantomPlan({ chambers: [chamber] }).chambers[0]);
}

const holeAt = ({ holes }: ChamberReadout, column: number, row: number) =>
  holes.find((hole) => hole.column === column && hole.row === row)!;
const reaching = ({ holes }: ChamberReadout) => holes.filter(({ spans }) => spans.length > 0);

describe('a chamber', () => {
  // A quarter of a voxel aside, so that no hole runs along a face.
  const trajectories = [{ ...TO_PUTAMEN, targetMm: [-10.25, 12.25, 16] }];
  const topMm = stepped(onSphere(-10.25, 12.25), [0, 0, 15]);

  test('has the depths of the spheres and the boxes under each hole', () => {
    const found = chamberWith({}, { trajectories });
    expect([found.goal, found.warnings]).toEqual(['left Putamen', []]);
    expect(distance(found.topMm, topMm)).toBeLessThan(0.01);
    // Gauss's count of the lattice points within a radius of 9.25, whose square lies between 85 and 86.
    expect(found.holes).toHaveLength(277);
    for (const { column, row, duraMm, spans } of found.holes) {
      const [x, y] = [column - 10.25, row + 12.25];
      expect(duraMm).toBeCloseTo(topMm[2] - onSphere(x, y, SKULL.innerMm)[2], 1.4);
      const [fromMm, toMm] = [20, 12].map((z) => expect.closeTo(topMm[2] - z, 1.7));
      expect(spans).toEqual(labelAt([x, y, 16]) === LABEL.putamen ? [{ fromMm, toMm }] : []);
    }
    expect(reaching(found)).toHaveLength(60);
  });

  test('turns its grid and its notch clockwise from above', () => {
    const found = chamberWith({ turnDeg: 90 }, { trajectories });
    const hole = holeAt(found, -3, -2);
    expect(holeName(hole)).toBe('(−3, −2)');
    const { targetMm, out } = holeLine(found, hole);
    expect(distance(targetMm, [-12.25, 15.25, 16]) + distance(out, [0, 0, 1])).toBeLessThan(1e-4);
    const notch = verticesOf(found.mesh).filter(
      ([, , z]) => Math.abs(found.topMm[2] - 1 - z) < 1e-4,
    );
    expect(notch.length).toBeGreaterThan(1);
    for (const [x, y] of notch) expect([x > -1, y]).toEqual([true, expect.closeTo(12.25, 4)]);
  });

  test("counts a structure's parts, and only those on its side", () => {
    const structure = { label: LABEL.striatum, side: 'left' };
    const wide = { structure, profile: { innerDiameterMm: 44, pitchMm: 2 } };
    const middle = { trajectories: [trajectoryTo([0.25, 12.25, 16])] };
    const found = chamberWith(wide, middle);
    expect(reaching(found).map(({ column }) => column)).toEqual(Array(5).fill([-7, -6, -5]).flat());
    const heights = holeAt(found, -6, 0).spans.flatMap(({ fromMm, toMm }) => [fromMm, toMm]);
    expect(heights).toEqual([26, 23, 20, 12].map((z) => expect.closeTo(found.topMm[2] - z, 4)));
  });

  test("has the volume of a tube that a ball has been pressed into, less the notch's", () => {
    const { mesh, baseSpanMm } = chamberWith({}, { trajectories: [radial(35)] });
    const [near, far] = [9.5, 11.5].map((r) => Math.sqrt(30 ** 2 - r * r));
    const tubeMm3 =
      Math.PI * 45 * (11.5 ** 2 - 9.5 ** 2) - ((2 * Math.PI) / 3) * (near ** 3 - far ** 3);
    expect(Math.abs(soundVolumeMm3(mesh) - (tubeMm3 - 2))).toBeLessThan(1);
    expect(baseSpanMm).toBeCloseTo(near - far, 1.7);
  });

  test('is sound, sits on the bone and finds the structure at any angles', async () => {
    const angles = fc.record({ tiltDeg: between(0, 40), swivelDeg: between(0, 360) });
    const property = fc.property(angles, between(-180, 180), (approach, turnDeg) => {
      const profile = { innerDiameterMm: 10, wallMm: 1, pitchMm: 2 };
      const found = chamberWith(
        { turnDeg, profile },
        { trajectories: [{ ...TO_PUTAMEN, approach }] },
      );
      soundVolumeMm3(found.mesh);
      const out = outOf(approach);
      const base = verticesOf(found.mesh).filter((at) => dot(minus(found.topMm, at), out) > 1.01);
      expect(base.length).toBe(found.mesh.points.length / 6);
      expect(Math.max(...base.map((at) => Math.abs(distance(at, CENTRE) - 30)))).toBeLessThan(0.01);
      for (const { topMm: from, spans } of found.holes) {
        let withinMm = 0;
        for (let mm = 20; mm < 60; mm += 0.02) {
          const at = stepped(from, out, -mm);
          if (at[0] < 0 && labelAt(at) === LABEL.putamen) withinMm += 0.02;
        }
        const lengthMm = spans.reduce((sum, { fromMm, toMm }) => sum + toMm - fromMm, 0);
        expect(Math.abs(lengthMm - withinMm)).toBeLessThan(0.025);
      }
    });
    await fc.assert(property, { numRuns: 8 });
  });

  test('is the same in any order of axes and any pose of the head', () => {
    const depths = (order: number, pose?: number[]) => {
      const head = phantomHead({ order: ORDERS[order], pose });
      const { chambers } = phantomPlan({ chambers: [{ trajectory: 't1' }] });
      // Its holes run along the voxels' faces, unless it is turned.
      const chamber = { ...chambers[0], turnDeg: pose ? 20 : 0 };
      const { holes } = chamberOf(head.plan, head.anatomy, chamber);
      return holes.flatMap(({ duraMm, spans }) => [duraMm!, ...spans.flatMap(Object.values)]);
    };
    const near = (values: number[]) => values.map((value) => expect.closeTo(value, 3));
    const plain = near(depths(0));
    for (const order of [7, 13, 26, 47]) expect(depths(order)).toEqual(plain);
    const [still, moved] = [0, 1].map((by) =>
      poseFrom(
        { shiftMm: [3 * by, -40 * by, 9 * by], turnDegrees: [14 * by, -9 * by, 21 * by] },
        [0, 0, 0],
      ),
    );
    expect(depths(29, moved)).toEqual(near(depths(0, still)));
  });

  test.each([
    ['has not been checked', { profile: { checked: false } }, {}],
    ['The bone rises', { profile: { heightMm: 2 } }, {}],
    ['off the bone', { profile: { innerDiameterMm: 34 } }, {}],
    ['run together', { profile: { pitchMm: 2, holeMm: 2 } }, {}],
    ['holes only 0.3 mm', { profile: { holeMm: 0.3 } }, {}],
    ['reaches the right Putamen', { structure: { label: LABEL.putamen, side: 'right' } }, {}],
    ['no atlas', {}, { atlas: null }],
    ['an estimate', {}, { skull: ESTIMATE }],
    [
      'bone under 47 of the 60 holes',
      {},
      {
        trajectories: [
          { ...trajectories[0], targetMm: [-11.75, 15.25, 16], craniotomyDiameterMm: 4 },
        ],
      },
    ],
  ])('warns "%s", and stays sound', (words, chamber, fields) => {
    const { warnings, mesh } = chamberWith(chamber, fields);
    expect(warnings).toEqual(only(words));
    soundVolumeMm3(mesh);
  });

  test('warns of an opening under its wall, but not of one within', () => {
    const warned = (offMm: number) =>
      chamberWith(
        {},
        {},
        withBone((at) => (distance(at, onSphere(offMm - 12, 15)) < 2 ? 0 : 2)),
      ).warnings;
    expect([warned(10), warned(3)]).toEqual([only('over an opening'), []]);
  });

  test('warns of a wall that steps off onto lower bone', () => {
    const ledge = globeMesh(24, (way) => stepped([-28, 10, 0], way, 16));
    const outer = joined([skull.outer, ledge]);
    const thicknessMm = new Float32Array(outer.points.length / 3).fill(2);
    const warned = (x: number) =>
      chamberWith(
        {},
        { trajectories: [trajectoryTo([x, 10, 15])] },
        { ...anatomy, skull: { ...skull, outer, thicknessMm } },
      ).warnings;
    expect([warned(-12), warned(-22)]).toEqual([[], only('over an edge')]);
  });

  test('collides with another once their bases meet, whichever is asked', () => {
    // The outside of each base lies 22.54° from its axis, as seen from the skull's centre.
    const warned = (own: number, other: number, innerDiameterMm = 19) =>
      chamberWith(
        {},
        {
          trajectories: [radial(own), radial(other, { id: 't2', name: 'Second' })],
          chambers: [{ trajectory: 't2', profile: { innerDiameterMm } }],
        },
      ).warnings;
    expect([warned(-23, 23), warned(-90, 90)]).toEqual([[], []]);
    for (const found of [warned(-22, 22), warned(22, -22), warned(0, 0, 6), warned(0, 0, 30)])
      expect(found).toEqual(only('collides with that of Second'));
  });

  test("collides with a screw's head, and covers another entry", () => {
    const warned = (atMm: Vec3) =>
      chamberWith({}, { trajectories: [radial(0)], screws: [{ id: 's', name: 'A', atMm }] })
        .warnings;
    expect([13.6, 13.4, 7.6, 7.4].map((x) => warned(onSphere(x, 10)))).toEqual([
      [],
      only('collides with screw A'),
      only('collides with screw A'),
      only('lies inside'),
    ]);
    expect(warned([10, 10, -13.3])).toEqual([]);
    const beside = (x: number) =>
      chamberWith({}, { trajectories: [radial(0), trajectoryTo([x, 10, 15], { id: 't2' })] })
        .warnings;
    expect([8, 10.1, 13].map(beside)).toEqual([[], only('covers the entry'), []]);
  });

  test('is refused without a place', () => {
    expect(() => chamberWith({}, { trajectories: [] })).toThrow('the plan does not have');
    expect(() => chamberWith({}, {}, { ...anatomy, skull: null })).toThrow('needs a skull');
    const outside = { trajectories: [trajectoryTo([0, 10, -20])] };
    expect(() => chamberWith({}, outside)).toThrow('outside the braincase');
  });
});

describe('a craniotomy', () => {
  function cut(
    targetMm: Vec3,
    craniotomyDiameterMm: number,
    own = {},
    fields = {},
    head = anatomy,
  ) {
    const trajectories = [trajectoryTo(targetMm, { craniotomyDiameterMm, ...own })];
    return craniotomyOf(phantomPlan({ trajectories, ...fields }), head, trajectories[0]);
  }

  test('is where a cylinder meets the outer surface, with the bone under that', () => {
    const approach = { tiltDeg: 30, swivelDeg: 200 };
    const { outlineMm } = cut(TARGET_MM, 10, { approach });
    for (const at of outlineMm) {
      expect(distance(at, CENTRE)).toBeCloseTo(30, 1.7);
      expect(lengthOf(across(minus(at, TARGET_MM), outOf(approach)))).toBeCloseTo(5, 5);
      expect(at[2]).toBeGreaterThan(25);
    }
    const { bone, warnings } = cut(
      TARGET_MM,
      10,
      {},
      {},
      withBone(([x]) => 4 + x / 10),
    );
    expect(Object.values(bone)).toEqual([2.3, 2.8, 3.3].map((mm) => expect.closeTo(mm, 4)));
    expect(warnings).toEqual([]);
  });

  test('is warned of over the sinus and within the margin of it', () => {
    expect([18.9, 19.3, 21.1, 26].map((mm) => cut(TARGET_MM, mm).warnings)).toEqual([
      [],
      only('0.8 mm from the midline sinus'),
      only('over the midline sinus'),
      only('over the midline sinus'),
    ]);
    expect(cut(TARGET_MM, 26, {}, { sinusWidthMm: 0 }).warnings).toEqual([]);
  });

  test('reaches the sinus below the bone, but not on the far side of the head', () => {
    // Its edge keeps 2.9 mm from the midline on the outer surface, and under 1 mm on the dura.
    const slanting = { approach: { tiltDeg: 50, swivelDeg: 270 } };
    const targetMm = stepped(onSphere(-5.8, 10), outOf(slanting.approach), -8);
    expect(cut(targetMm, 4, slanting).warnings).toEqual(only('over the midline sinus'));
    const fromBelow = { approach: { tiltDeg: 180, swivelDeg: 0 } };
    expect(cut(CENTRE, 6, fromBelow).warnings).toEqual([]);
  });

  test('is warned of when it does not suit its chamber, its probe or the bone', () => {
    const chambers = [{ trajectory: 't1', profile: { innerDiameterMm: 8 } }];
    expect(cut(TARGET_MM, 8, {}, { chambers }).warnings).toEqual([]);
    expect(cut(TARGET_MM, 9, {}, { chambers }).warnings).toEqual(only('chamber only 8 mm'));
    expect(cut(TARGET_MM, 0.4).warnings).toEqual(only('the probe 0.5 mm'));
    expect(cut([-24, 10, 15], 10).warnings).toEqual(only('passes the braincase by'));
    const holed = withBone(([x]) => (x < -15 ? 0 : 2));
    expect(cut(TARGET_MM, 9, {}, { skull: ESTIMATE }, holed).warnings).toEqual(
      only('an opening', 'an estimate'),
    );
  });

  test('is refused off the skull and without a size', () => {
    expect(() => cut([-24, 10, 15], 14)).toThrow('runs off the skull');
    expect(() => cut(TARGET_MM, 0)).toThrow('no diameter');
  });
});

describe('a screw', () => {
  function driven(atMm: Vec3, own = {}, fields = {}, head = anatomy) {
    const screw = screwSchema.parse({ id: 's1', name: 'A', atMm, ...own });
    return screwOf(phantomPlan({ screws: [screw], ...fields }), head, screw);
  }

  test('goes to the nearest bone along its normal, and has the thickness under its thread', () => {
    const out = unit([0, -1, 2]);
    const found = driven(
      stepped(CENTRE, out, 31),
      { diameterMm: 3 },
      {},
      withBone(([x]) => 3 + x / 5),
    );
    expect(distance(found.atMm, stepped(CENTRE, out, 30))).toBeLessThan(0.03);
    expect(distance(found.out, out)).toBeLessThan(0.005);
    expect(Object.values(found.bone)).toEqual([2.7, 3, 3.3].map((mm) => expect.closeTo(mm, 2)));
    expect(() => driven(stepped(CENTRE, out, 36))).toThrow('Screw A is more than 5 mm');
  });

  test('is warned of when it goes through the bone, or has none', () => {
    const at = onSphere(12, 0);
    expect(driven(at, { lengthMm: 2 }).warnings).toEqual([]);
    expect(driven(at, { lengthMm: 2.1 }).warnings).toEqual(
      only('2.10 mm long, and the bone as thin as 2.00'),
    );
    expect(
      driven(
        at,
        {},
        { skull: ESTIMATE },
        withBone(() => 0),
      ).warnings,
    ).toEqual(only('an opening', 'an estimate'));
  });

  test("is warned of near the sinus, on the head's own midline", () => {
    const pose = poseFrom({ shiftMm: [20, 0, 0], turnDegrees: [0, 12, 25] }, [0, 0, 0]);
    const head = phantomHead({ pose, divisions: 48 });
    const warned = (x: number) => {
      const atMm = transformPoint(pose, onSphere(x, 0));
      return screwOf(head.plan, head.anatomy, screwSchema.parse({ id: 's', name: 'A', atMm }))
        .warnings;
    };
    expect([-4, 3.2, -2.4].map(warned)).toEqual([
      [],
      only('within the margin'),
      only('over the midline sinus'),
    ]);
  });

  test("is warned of in a craniotomy, in a probe's way and beside another", () => {
    const trajectories = [{ ...TO_PUTAMEN, craniotomyDiameterMm: 6 }];
    expect(
      [3.9, 4.5, 5.1].map((mm) => driven(onSphere(-12, 15 - mm), {}, { trajectories }).warnings),
    ).toEqual([only('lies in the craniotomy of Probe'), only('only 0.5 mm of bone'), []]);
    expect(driven([-12, 15, -12], {}, { trajectories }).warnings).toEqual([]);
    expect(driven(onSphere(-12, 13)).warnings).toEqual(only('in the way of Probe'));
    const beside = (mm: number) => {
      const screws = [{ id: 's2', name: 'B', atMm: onSphere(12, 10 + mm / 2) }];
      return driven(onSphere(12, 10 - mm / 2), {}, { screws }).warnings;
    };
    expect([3.8, 4.1].map(beside)).toEqual([only('Screw A and screw B are 3.8 mm apart'), []]);
  });
});

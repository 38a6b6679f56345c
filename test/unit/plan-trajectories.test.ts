import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { distance, IDENTITY, type Vec3 } from '../../core/geometry/affine.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import { dot, lengthOf, minus, RADIANS, stepped, unit } from '../../core/geometry/vectors.ts';
import { alongRay } from '../../core/mesh/ray.ts';
import { pointAt } from '../../core/mesh/vertices.ts';
import { assess } from '../../core/planning/assess.ts';
import { chanceOf } from '../../core/planning/chance.ts';
import { crossingsAlong } from '../../core/planning/crossings.ts';
import { entryMap } from '../../core/planning/entry-map.ts';
import { proposalFrom } from '../../core/planning/frames.ts';
import { sinusOf, suggestHazards } from '../../core/planning/hazards.ts';
import { hazardTree } from '../../core/planning/obstacles.ts';
import type { Plan, Structure, Trajectory } from '../../core/planning/plan.ts';
import { errorsSchema } from '../../core/planning/profiles.ts';
import { structureName, targetIn, withinStructure } from '../../core/planning/targets.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import {
  anyGrid,
  atlasOf,
  between,
  centresOf,
  idsFor,
  ORDERS,
  rowGrid,
  storedAs,
  triple,
} from '../support/grids.ts';
import { LABEL, labelSource, phantomHead, phantomSkull } from '../support/plans.ts';
import { SKULL, SOURCE, TARGET_MM, trajectoryTo } from '../support/plans.ts';
import { globeMesh } from '../support/sheets.ts';
import { largestGap } from '../support/volumes.ts';

const { plan, anatomy, atlas, skull, trajectory } = phantomHead();
const near = (values: number[], digits = 4) => values.map((value) => expect.closeTo(value, digits));
const tilted = (tiltDeg: number, swivelDeg: number) => ({ approach: { tiltDeg, swivelDeg } });
const readout = (changes: Partial<Trajectory> = {}, fields: Partial<Plan> = {}, on = anatomy) =>
  assess({ ...plan, ...fields }, on, { ...trajectory, ...changes });
const warned = (...args: Parameters<typeof readout>) => readout(...args).warnings.join('\n');
const holding = (layer, on = skull) => ({
  skull: on,
  labels: new Map([[SOURCE.atlas, labelSource(layer)]]),
});
/** Every number to that many decimals. */
const printed = (value: unknown, digits: number) =>
  JSON.stringify(value, (_, v) =>
    typeof v === 'number' ? +(v + 10 ** -(digits + 1) / 3).toFixed(digits) + 0 : v,
  );

const labelled = anyGrid(2, 7).chain((grid) =>
  idsFor(grid, [0, 0, 0, 0, 0, 1, 2]).map((ids) => labelSource(atlasOf(grid, ids))),
);
const segment = fc
  .tuple(triple(between(-5, 5)), triple(between(-5, 5)))
  .filter(([a, b]) => distance(a, b) > 0.1);

describe('a readout', () => {
  test('has the depths, the bone and the incidence of two spheres', () => {
    const fine = { ...anatomy, skull: phantomSkull(IDENTITY, 48) };
    for (const [tilt, swivel] of [
      [0, 0],
      [30, 270],
      [50, 160],
      [70, 45],
    ]) {
      const { entry, line } = readout(tilted(tilt, swivel), {}, fine);
      const offset = minus(TARGET_MM, SKULL.centreMm);
      const along = dot(offset, line.out);
      const aside = Math.sqrt(dot(offset, offset) - along ** 2);
      const [outer, inner] = [30, 28].map((radius) => Math.sqrt(radius ** 2 - aside ** 2) - along);
      const { fromSkullMm, fromDuraMm, drilledMm, boneMm, incidenceDeg } = entry!;
      expect([fromSkullMm, fromDuraMm, drilledMm, boneMm, incidenceDeg]).toEqual(
        near([outer, inner, outer - inner, 2, Math.asin(aside / 30) / RADIANS], 1),
      );
    }
  });

  test("names what the probe and its contacts lie in, at the voxels' faces", () => {
    const probe = { ...trajectory.probe, contacts: 3, firstContactMm: 0.5, contactPitchMm: 4 };
    const { crossings, contacts, targetDepthMm, targetName } = readout({ probe });
    const height = (depthMm: number) => +(16 + targetDepthMm - depthMm).toFixed(6);
    const spans = crossings
      .filter(({ id }) => id)
      .map((c) => [c.name, c.side, height(c.fromMm), height(c.toMm)]);
    expect(spans).toEqual([
      ['Cortex', 'left', 39, 35],
      ['Caudate', 'left', 26, 23],
      ['Putamen', 'left', 20, 16],
    ]);
    expect(contacts.map(({ name, depthMm }) => [name, height(depthMm)])).toEqual([
      ['Putamen', 16.5],
      ['Unlabelled', 20.5],
      ['Caudate', 24.5],
    ]);
    expect(targetName).toBe('Putamen');
  });

  test('cuts a shared label at the midline', () => {
    const crossings = crossingsAlong(plan, atlas, { fromMm: [-7, 4, 13], way: [1, 0, 0] }, 10);
    expect(crossings.map(({ id, side, toMm }) => [id, side, toMm])).toEqual([
      [0, 'left', 1],
      [5, 'left', 7],
      [5, 'right', 10],
    ]);
  });

  test("measures clearances from the probe's surface", () => {
    const beside = trajectoryTo([-12, 12, 20], { id: 'b', name: 'B', probe: { diameterMm: 1 } });
    const skew = trajectoryTo([-8, 19, 30], { id: 'c', name: 'C', ...tilted(90, 270) });
    const hazards: Plan['hazards'] = [
      ...plan.hazards,
      { kind: 'other', layer: SOURCE.atlas, label: LABEL.striatum },
    ];
    const { clearances, targetDepthMm } = readout(
      {},
      { hazards, trajectories: [trajectory, beside, skew] },
    );
    expect(clearances.map(({ name }) => name)).toEqual([
      'Striatum',
      'B',
      'C',
      'Vessel',
      'Ventricle',
      'Midline sinus',
    ]);
    expect(clearances.map(({ mm }) => mm)).toEqual(near([0, 2.25, 3.5, 5.75, 6.75, 10.25], 2));
    expect([0, 2, 3, 4].map((n) => 16 + targetDepthMm - clearances[n].depthMm)).toEqual(
      near([26, 30, 29, 26]),
    );
    for (const at of sinusOf(plan, skull))
      expect([at[0], distance(at, SKULL.centreMm)]).toEqual(near([0, 26.5], 1));
    expect(readout({}, { sinusWidthMm: 0 }).clearances).toHaveLength(2);
  });

  test('without a skull starts at the given entry, or above the labels', () => {
    const bare = { ...anatomy, skull: null };
    expect(readout({ approach: { entryMm: [-12, 15, 41] } }, {}, bare)).toMatchObject({
      entry: null,
      depthsFrom: 'start',
      targetDepthMm: 25,
    });
    expect(readout({ targetMm: [-12, 15, 0] }, {}, bare).startMm).toEqual(near([-12, 15, 39]));
  });

  test('is the same however the head lies in the scan', () => {
    const posed = phantomHead({
      pose: poseFrom({ shiftMm: [40, -9, 7], turnDegrees: [20, -25, 30] }, [0, 0, 0]),
    });
    const summary = (head) => {
      const changed = { ...head.trajectory, ...tilted(33, 100) };
      const { side, crossings, clearances, readings, warnings } = assess(
        head.plan,
        head.anatomy,
        changed,
      );
      const { hit, ellipsoid } = chanceOf(head.plan, head.anatomy, changed);
      return printed(
        [side, crossings, clearances, readings!.set, warnings, hit, ellipsoid.axesMm.map(lengthOf)],
        2,
      );
    };
    expect(summary(posed)).toBe(summary({ plan, anatomy, trajectory }));
    const centreMm = targetIn(posed.plan, posed.atlas, trajectory.structure!, 'centre');
    expect(centreMm).toEqual(near(posed.trajectory.targetMm));
  });
});

test('warnings say what is wrong, and a sound plan has none', () => {
  expect(warned({}, { arm: { ...plan.arm, checked: true } })).toBe('');
  const thin = { ...skull, thicknessMm: skull.thicknessMm.map(() => 0) };
  const lid = globeMesh(4, (way) => stepped([-12, 15, 50], way, 3));
  const count = skull.outer.points.length / 3;
  const outer = {
    points: Float32Array.of(...skull.outer.points, ...lid.points),
    triangles: Uint32Array.of(...skull.outer.triangles, ...lid.triangles.map((v) => v + count)),
  };
  const cases: [string, string][] = [
    [warned(), 'profile has not been checked'],
    [
      warned({ targetMm: [12, 15, 16] }),
      'Wrong side: the target lies on the right, but it is meant for the left Putamen',
    ],
    [warned({ targetMm: [-12, 15, 21] }), 'outside the left Putamen'],
    [warned(tilted(60, 90)), 'enters on the right, and the target is on the left'],
    [warned({ targetMm: [-17.2, 15, 16] }), 'passes 0.6 mm from Vessel'],
    [warned({ targetMm: [-3, 15, 16] }), 'goes through Ventricle'],
    [warned({ targetMm: [0, 4, 13] }), 'goes through the midline sinus'],
    [warned(tilted(150, 270)), "skull's base or the face"],
    [warned(tilted(150, 270)), 'Out of reach: the tilt'],
    [warned({ targetMm: [-5, 15, 12], ...tilted(88, 0) }), "skull's base or the face"],
    [warned(tilted(90, 0)), 'along the AP bar'],
    [warned({ targetMm: [-25, 15, 16] }), 'drill can skid'],
    [warned({ targetMm: [-40, 15, 16] }), 'outside the braincase'],
    [warned({ targetMm: [-12, 15, -30] }), 'outside the braincase'],
    [warned({ probe: { ...trajectory.probe, contacts: 50 } }), '2 contacts above the dura'],
    [warned({}, { skull: { ...plan.skull!, estimate: true } }), 'is an estimate'],
    [warned({}, { landmarks: {} }), 'No ear-bar frame'],
    [warned({}, {}, { ...anatomy, skull: thin }), 'through an opening'],
    [warned({}, {}, { ...anatomy, skull: { ...skull, outer } }), 'Other bone lies in the way'],
    [warned({}, {}, { ...anatomy, skull: null }), 'There is no skull'],
    [warned({}, {}, { skull, labels: new Map() }), 'labels to avoid is missing'],
  ];
  for (const [warnings, wanted] of cases) expect(warnings).toContain(wanted);
});

describe('on any grid', () => {
  test('crossings agree with sampling the line', async () => {
    await fc.assert(
      fc.property(labelled, segment, (labels, [fromMm, toMm]) => {
        const [ray, lengthMm] = [
          { fromMm, way: unit(minus(toMm, fromMm)) },
          distance(fromMm, toMm),
        ];
        const crossings = crossingsAlong(plan, labels, ray, lengthMm);
        expect([0, ...crossings.map((c) => c.toMm)]).toEqual([
          ...crossings.map((c) => c.fromMm),
          lengthMm,
        ]);
        const wrong = crossings.filter(({ id, fromMm: from, toMm: to }) => {
          for (let depth = from + 0.02; depth < to - 0.02; depth += 0.03)
            if ((labels.ids[offsetAt(labels.grid, alongRay(ray, depth))] ?? 0) !== id) return true;
        });
        expect(wrong).toEqual([]);
      }),
    );
  });

  test('the gap to a label agrees with trying every voxel', async () => {
    const upright = labelled.filter(
      ({ grid, census }) => census.has(1) && grid.affine.slice(0, 12).filter(Boolean).length === 3,
    );
    await fc.assert(
      fc.property(
        upright,
        fc.array(segment, { minLength: 3, maxLength: 3 }),
        (labels, segments) => {
          const centres = centresOf(labels.grid).filter((_, at) => labels.ids[at] === 1);
          const halves = [0, 1, 2].map(
            (r) =>
              Math.abs(
                labels.grid.affine[r] + labels.grid.affine[4 + r] + labels.grid.affine[8 + r],
              ) / 2,
          );
          for (const [from, to] of segments) {
            const gapAt = (share: number) => {
              const at = stepped(from, minus(to, from), share);
              return Math.min(
                ...centres.map((c) =>
                  Math.hypot(...at.map((mm, a) => Math.max(0, Math.abs(mm - c[a]) - halves[a]))),
                ),
              );
            };
            const { mm, share } = hazardTree(labels, 1)!.gapTo(from, to, Infinity);
            expect(gapAt(share)).toBeCloseTo(mm, 4);
            expect(
              Math.min(...Array.from({ length: 101 }, (_, n) => gapAt(n / 100))),
            ).toBeGreaterThan(mm - 1e-4);
          }
        },
      ),
    );
  });

  test('a target lies inside its structure and on its side', async () => {
    await fc.assert(
      fc.property(
        labelled,
        fc.constantFrom('left', 'right', 'both'),
        fc.constantFrom('centre', 'deepest'),
        (labels, side, point) => {
          const isOn = ([x]: Vec3) => side === 'both' || (side === 'left' ? x < -1e-4 : x > 1e-4);
          const find = () => targetIn(plan, labels, { label: 1, side }, point);
          if (centresOf(labels.grid).some((at, n) => labels.ids[n] === 1 && isOn(at)))
            expect([labels.ids[offsetAt(labels.grid, find())], isOn(find())]).toEqual([1, true]);
          else expect(find).toThrow('Phantom has no voxel of the');
        },
      ),
    );
  });
});

test('a group counts with its parts, and its deepest point is in the thickest', () => {
  const striatum: Structure = { label: LABEL.striatum, side: 'right' };
  expect(targetIn(plan, atlas, striatum, 'centre')).toEqual(
    near([12, 15, (8 * 16 + 3 * 24.5) / 11]),
  );
  expect(targetIn(plan, atlas, striatum, 'deepest')).toEqual([12.5, 15.5, 17.5]);
  const places: Vec3[] = [
    [12, 15, 24],
    [-12, 15, 24],
    [12, 15, 21],
  ];
  expect(places.map(withinStructure(plan, atlas, striatum))).toEqual([true, false, false]);
  const sided = labelSource(atlasOf(rowGrid(1, -3), [1], [{ id: 1, name: 'PUTAMEN_LEFT' }]));
  expect([
    structureName(atlas, striatum),
    structureName(sided, { label: 1, side: 'left' }),
  ]).toEqual(['right Striatum', 'PUTAMEN_LEFT']);
});

test('vessels and ventricles are found by whole words', () => {
  const names = [
    'paraventricular_hypothalamus',
    'Ventricles',
    'lateral_ventricle',
    'BV',
    'Frontal sinus',
  ];
  const labels = names.map((name, n) => ({
    id: n + 1,
    name,
    ...(n === 2 && { parent: 2, level: 2 }),
  }));
  const layers = new Map([
    [7, labelSource(atlasOf(rowGrid(4, 0), [1, 3, 4, 5], labels))],
    [8, labelSource(atlasOf(rowGrid(1, 0), [1]), 'NMT_v2.0_sym_ventricles')],
  ]);
  expect(suggestHazards(layers).map(Object.values)).toEqual([
    ['ventricles', 7, 2],
    ['vessels', 7, 4],
    ['ventricles', 8, 1],
  ]);
});

describe('the entry map', () => {
  const through = (entryMm: Vec3, on = anatomy) => readout({ approach: { entryMm } }, {}, on);
  const leastOf = ({ clearances }) => Math.min(5, clearances[0].mm);

  test('agrees with the readouts, and proposes entries that draw no warning', () => {
    const { values, best } = entryMap(plan, anatomy, trajectory);
    let compared = 0;
    for (let v = 0; v < values.score.length; v += 7) {
      const found = through(pointAt(skull.outer.points, v));
      const warnings = found.warnings.join();
      expect(Number.isNaN(values.score[v])).toBe(warnings.includes('base or the face'));
      if (Number.isNaN(values.score[v])) continue;
      expect([values.clearance[v], values.length[v], values.incidence[v]]).toEqual(
        near([leastOf(found), found.entry!.fromSkullMm, found.entry!.incidenceDeg], 3),
      );
      if (values.reach[v])
        expect(values.score[v] > 0.5).toBe(!/margin|through|crosses/.test(warnings));
      compared++;
    }
    expect(compared).toBeGreaterThan(150);
    expect(best).toHaveLength(5);
    expect(best[0].score).toBeCloseTo(Math.max(...values.score.filter(isFinite)), 3);
    for (const { entryMm } of best) {
      expect(through(entryMm).warnings).toEqual([expect.stringContaining('profile')]);
      expect(best.filter((other) => distance(other.entryMm, entryMm) < 6)).toHaveLength(1);
    }
  });

  test("keeps to the arm's reach", () => {
    const { values, best } = entryMap(
      { ...plan, arm: { ...plan.arm, mostTiltDeg: 20 } },
      anatomy,
      trajectory,
    );
    expect(Math.max(...best.map(({ tiltDeg }) => tiltDeg))).toBeLessThan(21);
    expect(new Set(values.score.filter((_, v) => values.reach[v] === 0))).toEqual(new Set([0]));
  });

  test('never overstates a clearance where vertices are crowded', () => {
    const aboveVessel = unit([-21, 3, 21]);
    const outer = globeMesh(40, (way) => {
      const drawn = dot(way, aboveVessel) > 0.7 ? unit(stepped(way, aboveVessel, 6)) : way;
      return stepped(SKULL.centreMm, drawn, SKULL.outerMm);
    });
    const on = {
      ...anatomy,
      skull: { ...skull, outer, thicknessMm: new Float32Array(outer.points.length / 3).fill(2) },
    };
    const { clearance } = entryMap(plan, on, trajectory).values;
    const shortfalls = [...clearance.keys()]
      .filter((v) => v % 5 === 0 && clearance[v] < 5)
      .map((v) => leastOf(through(pointAt(outer.points, v), on)) - clearance[v]);
    expect(Math.min(...shortfalls)).toBeGreaterThan(-1e-4);
    expect(Math.max(...shortfalls)).toSatisfy((mm: number) => mm > 0.1 && mm < 0.7);
  });
});

describe('the chance of a hit', () => {
  const NONE = {
    pitchDeg: 0,
    rollDeg: 0,
    yawDeg: 0,
    zeroMm: 0,
    targetMm: 0,
    bendDeg: 0,
    depthMm: 0,
  };
  const chance = (errors, changes: Partial<Trajectory> = {}, fields: Partial<Plan> = {}) =>
    chanceOf({ ...plan, ...fields, errors: errorsSchema.parse(errors) }, anatomy, {
      ...trajectory,
      ...changes,
    });
  const trials = 20_000;

  test('follows the normal and the chi-square distributions', () => {
    // The putamen ends 4 mm above and below the target.
    const inSlab = chance({ ...NONE, trials, depthMm: 4 });
    expect(Math.abs(inSlab.hit - 0.6827)).toBeLessThan(3 * inSlab.standardError);
    expect([inSlab.goal, inSlab.standardError]).toEqual([
      'the left Putamen',
      expect.closeTo(0.0033, 4),
    ]);
    const radiusMm = 0.5 * 2.7955;
    const inBall = chance(
      { ...NONE, trials, zeroMm: 0.3, targetMm: 0.4, toleranceMm: radiusMm },
      { structure: null },
    );
    expect(inBall.hit).toBeCloseTo(0.95, 2);
    expect(inBall.ellipsoid.axesMm.map(lengthOf)).toEqual(near([radiusMm, radiusMm, radiusMm]));
  });

  test('turns the head about the ear bars, and bends the probe from the entry', () => {
    const [pitched] = chance({ ...NONE, pitchDeg: 1 }).ellipsoid.axesMm;
    expect(pitched.map(Math.abs)).toEqual(near([0, 16, 15].map((mm) => 2.7955 * RADIANS * mm)));
    const acrossMm = 2.7955 * RADIANS * readout().entry!.fromSkullMm;
    expect(chance({ ...NONE, bendDeg: 1 }).ellipsoid.axesMm.map(lengthOf)).toEqual(
      near([acrossMm, acrossMm, 0]),
    );
  });

  test("takes the paper's pitch, and repeats with its seed", () => {
    const proposed = { landmarks: {}, proposal: proposalFrom(IDENTITY, null) };
    expect([chance({}).pitchDeg, chance({}, {}, proposed).pitchDeg]).toEqual([0.8, 1.5]);
    const [a, b, c] = [1, 1, 2].map((seed) => chance({ seed }, { structure: null }).hit);
    expect([a === b, a === c]).toEqual([true, false]);
  });
});

test("all 48 axis orders give the same targets, readouts, map and chance, with a file's rounding too", () => {
  const coarse = phantomSkull(IDENTITY, 7);
  const results = ORDERS.map((order) => {
    const exact = storedAs(order, [21, 12, 14], [0.7, 0.7, 1.1], [-7, 7.35, 10.45]);
    const ids = centresOf(exact).map(([x, y, z]) => {
      const ring = Math.hypot(Math.abs(x) - 3.85, y - 11.2);
      return z < 15.4
        ? +(ring > 1 && ring < 3.3)
        : z > 19.8 && z < 22
          ? Math.abs(x) > 5
            ? LABEL.vessel
            : 4
          : 0;
    });
    const on = holding(atlasOf({ ...exact, affine: exact.affine.map(Math.fround) }, ids), coarse);
    const layer = on.labels.get(SOURCE.atlas)!;
    const structures = [1, 4].flatMap((label) =>
      (['left', 'both'] as const).map((side) => ({ label, side })),
    );
    const targets = structures.flatMap((each) =>
      (['centre', 'deepest'] as const).map((point) => targetIn(plan, layer, each, point)),
    );
    const structure = { ...structures[0], point: null };
    const probe = { contacts: 12, contactPitchMm: 1.1 };
    // On a voxel's centre, and on a corner, from which lines run along edges and through faces' planes.
    const lines = [targets[1], [-2.45, 11.2, 13.2] as Vec3].flatMap((targetMm) =>
      [tilted(0, 0), tilted(45, 90), tilted(90, 270), tilted(60, 45)].map((approach) =>
        trajectoryTo(targetMm, { ...approach, structure, probe }),
      ),
    );
    const { values, best } = entryMap(plan, on, lines[0]);
    const map = [Object.values(values).map((each) => [...each]), best];
    const { hit, ellipsoid } = chanceOf(plan, on, lines[0]);
    return JSON.parse(
      JSON.stringify([targets, lines.map((each) => assess(plan, on, each)), map, hit, ellipsoid]),
    );
  });
  const [words, numbers] = [[] as string[], [] as number[][]];
  for (const result of results) {
    const found: number[] = [];
    words.push(
      JSON.stringify(result, (_, value) =>
        typeof value === 'number' ? found.push(value) && 0 : value,
      ),
    );
    numbers.push(found);
  }
  expect(new Set(words).size).toBe(1);
  expect(Math.max(...numbers.map((each) => largestGap(each, numbers[0])))).toBeLessThan(1e-4);
});

// A head whose every answer follows from a formula. Its places are in ear-bar coordinates: right, anterior, dorsal.
import type { z } from 'zod';
import { compose, IDENTITY, transformPoint } from '../../core/geometry/affine.ts';
import type { Affine, Vec3 } from '../../core/geometry/affine.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf } from '../../core/labels/census.ts';
import { planSchema, trajectorySchema } from '../../core/planning/plan.ts';
import type { Anatomy, LabelSource, SkullSource } from '../../core/planning/readouts.ts';
import { atlasOf, centresOf, ORDERS, storedAs } from './grids.ts';
import { globeMesh } from './sheets.ts';

/** Two concentric spheres. */
export const SKULL = { centreMm: [0, 10, 15] as Vec3, innerMm: 28, outerMm: 30 };
export const SOURCE = { scan: 1, atlas: 2, outer: 3, inner: 4, thickness: 5 };
export const LABEL = {
  cortex: 1,
  striatum: 2,
  putamen: 3,
  caudate: 4,
  thalamus: 5,
  ventricle: 6,
  vessel: 7,
};

/** Each is on both sides under one id: from and to, away from the midline, anterior and dorsal. */
export const BOXES = {
  putamen: [
    [9, 15],
    [10, 20],
    [12, 20],
  ],
  caudate: [
    [9, 15],
    [10, 20],
    [23, 26],
  ],
  thalamus: [
    [0, 6],
    [0, 8],
    [10, 16],
  ],
  ventricle: [
    [2, 5],
    [4, 20],
    [22, 26],
  ],
  vessel: [
    [18, 19],
    [0, 20],
    [28, 29],
  ],
};
/** A shell about the skull's centre. */
export const CORTEX_MM = [24, 27];
/** The centre of the left putamen. */
export const TARGET_MM: Vec3 = [-12, 15, 16];

export const LANDMARKS_MM = {
  leftEar: [-25, 0, 0],
  rightEar: [25, 0, 0],
  leftOrbit: [-14, 45, 0],
  rightOrbit: [14, 45, 0],
  ac: [0, 20, 15],
  acTop: [0, 20, 16],
  pcBottom: [0, 7, 13],
  midline: [0, 10, 35],
} satisfies Record<string, Vec3>;

const TABLE = Object.entries(LABEL).map(([name, id]) => ({
  id,
  name: name[0].toUpperCase() + name.slice(1),
  ...(name === 'putamen' || name === 'caudate' ? { parent: LABEL.striatum, level: 2 } : {}),
}));
const NAMED_BOXES = Object.entries(BOXES);

export function labelAt([x, y, z]: Vec3): number {
  const at = [Math.abs(x), y, z];
  const box = NAMED_BOXES.find(([, sides]) =>
    sides.every(([low, high], a) => at[a] > low && at[a] < high),
  );
  const r = Math.sqrt(x * x + (y - SKULL.centreMm[1]) ** 2 + (z - SKULL.centreMm[2]) ** 2);
  return box ? LABEL[box[0]] : r > CORTEX_MM[0] && r < CORTEX_MM[1] ? LABEL.cortex : 0;
}

export function labelSource(atlas: Atlas, name = 'Phantom'): Atlas & LabelSource {
  return { ...atlas, name, census: censusOf(atlas.grid, atlas.ids) };
}

/** Voxels of 1 mm, whose faces lie on whole millimetres. */
export function phantomLabels(order = ORDERS[0], pose = IDENTITY) {
  const upright = storedAs(order, [56, 58, 60], [1, 1, 1], [-27.5, -17.5, -12.5]);
  const grid: Grid = { dims: upright.dims, affine: compose(pose, upright.affine) };
  const atlas = atlasOf(grid, [0], TABLE);
  return labelSource({ ...atlas, ids: Uint8Array.from(centresOf(upright).map(labelAt)) });
}

export function phantomSkull(pose = IDENTITY, divisions = 24): SkullSource {
  const [outer, inner] = [SKULL.outerMm, SKULL.innerMm].map((radiusMm) =>
    globeMesh(divisions, (way) =>
      transformPoint(pose, way.map((c, a) => SKULL.centreMm[a] + radiusMm * c) as Vec3),
    ),
  );
  const thicknessMm = new Float32Array(outer.points.length / 3).fill(SKULL.outerMm - SKULL.innerMm);
  return { outer, inner, thicknessMm, whole: null };
}

export function trajectoryTo(
  targetMm: Vec3,
  fields: Partial<z.input<typeof trajectorySchema>> = {},
) {
  const approach = { tiltDeg: 0, swivelDeg: 0 };
  return trajectorySchema.parse({
    id: 't1',
    name: 'Probe',
    colour: '#ffd866',
    targetMm,
    approach,
    ...fields,
  });
}

/** With one upright trajectory to the left putamen. */
export function phantomPlan(fields: Partial<z.input<typeof planSchema>> = {}, pose = IDENTITY) {
  const { scan, atlas, ...skull } = SOURCE;
  const structure = { label: LABEL.putamen, side: 'left', point: 'centre' } as const;
  return planSchema.parse({
    id: 'p1',
    name: 'Phantom plan',
    animal: 'Phantom',
    scan,
    atlas,
    skull: { ...skull, estimate: false },
    landmarks: Object.fromEntries(
      Object.entries(LANDMARKS_MM).map(([name, at]) => [name, transformPoint(pose, at)]),
    ),
    hazards: [
      { kind: 'ventricles', layer: atlas, label: LABEL.ventricle },
      { kind: 'vessels', layer: atlas, label: LABEL.vessel },
    ],
    trajectories: [trajectoryTo(transformPoint(pose, TARGET_MM), { structure })],
    ...fields,
  });
}

/** `pose` is a rigid affine from ear-bar coordinates to the scan's, and `order` one of `ORDERS`. */
export function phantomHead({ order = ORDERS[0], pose = IDENTITY as Affine, divisions = 24 } = {}) {
  const [plan, atlas, skull] = [
    phantomPlan({}, pose),
    phantomLabels(order, pose),
    phantomSkull(pose, divisions),
  ];
  const anatomy: Anatomy = { skull, labels: new Map([[SOURCE.atlas, atlas]]) };
  return { plan, anatomy, atlas, skull, trajectory: plan.trajectories[0] };
}

import { distance, perAxis, type Vec3 } from '../geometry/affine.ts';
import { angleDeg, minus, stepped, turned, unit } from '../geometry/vectors.ts';
import { vertexNormals } from '../mesh/normals.ts';
import { placeOn, type Hit } from '../mesh/ray.ts';
import type { Mesh } from '../mesh/surface.ts';
import { treeOf, valueAt } from '../mesh/tree.ts';
import { remembered } from '../remembered.ts';
import { crossingsAlong } from './crossings.ts';
import { headFrame } from './frames.ts';
import { anglesOf, lineOf, type Line } from './line.ts';
import type { Plan, Trajectory } from './plan.ts';
import type { Anatomy, Entry, SkullSource } from './readouts.ts';

/** It keeps a ray off the edges and vertices, where rounding could let it slip between two triangles. */
const ASIDE_MM: Vec3 = [1e-8, 1.7e-8, 2.3e-8];
/** Where there is no bone, the outer surface can lie this far within the inner. */
const OVERLAP_MM = 1;
/** Thinner bone than this is an opening. */
export const OPENING_MM = 0.25;
/** As seen from the braincase's middle, the vault ends this far from straight up, and sooner in front. */
const VAULT = { tiltDeg: 115, frontTiltDeg: 85, frontSwivelDeg: 45 };
/** Of a probe that has no entry. */
const [LEAST_LENGTH_MM, MOST_LENGTH_MM] = [30, 200];

export const normalsOf = remembered(vertexNormals);

export const middleOf = remembered(({ points }: Mesh): Vec3 =>
  perAxis((axis) => {
    let sum = 0;
    for (let at = axis; at < points.length; at += 3) sum += points[at];
    return (3 * sum) / points.length;
  }),
);

export const hitsOn = (mesh: Mesh, fromMm: Vec3, way: Vec3): Hit[] =>
  treeOf(mesh).all({ fromMm: stepped(fromMm, ASIDE_MM), way });

/** Not on the skull's base, nor on the face. */
export function isOnVault(plan: Plan, { inner }: SkullSource, worldMm: Vec3): boolean {
  const way = unit(minus(worldMm, middleOf(inner)));
  const { tiltDeg, swivelDeg } = anglesOf(turned(headFrame(plan).toFrame, way));
  const inFront = Math.min(swivelDeg, 360 - swivelDeg) < VAULT.frontSwivelDeg;
  return tiltDeg <= (inFront ? VAULT.frontTiltDeg : VAULT.tiltDeg);
}

export interface Passage {
  entry: Entry;
  /** The line also meets bone above the entry, or between the dura and the target. */
  boneAbove: boolean;
  boneBelow: boolean;
}

/** The entry is where the line last leaves the braincase. Null if the target is not in there. */
export function passageOf(skull: SkullSource, { targetMm, out }: Line): Passage | null {
  const [inner, outer] = [skull.inner, skull.outer].map((mesh) => hitsOn(mesh, targetMm, out));
  const dura = inner.findLast(({ leaves }) => leaves);
  if (!dura || !inner[0].leaves) return null;
  const exits = outer.filter(({ leaves }) => leaves);
  const hit = exits.find((each) => each.distanceMm > dura.distanceMm - OVERLAP_MM) ?? exits.at(-1);
  if (!hit) return null;
  const [fromDuraMm, fromSkullMm] = [dura.distanceMm, Math.max(dura.distanceMm, hit.distanceMm)];
  return {
    entry: {
      outerMm: stepped(targetMm, out, fromSkullMm),
      innerMm: stepped(targetMm, out, fromDuraMm),
      fromSkullMm,
      fromDuraMm,
      boneMm: valueAt(skull.thicknessMm, hit),
      drilledMm: fromSkullMm - fromDuraMm,
      incidenceDeg: angleDeg(placeOn(normalsOf(skull.outer), hit), out),
    },
    boneAbove: hit !== exits.at(-1),
    boneBelow: dura !== inner[0],
  };
}

/** The stretch of a trajectory's line that the probe takes. */
export interface Path {
  line: Line;
  passage: Passage | null;
  /** On the skull, or else as given. */
  entryMm: Vec3 | null;
  startMm: Vec3;
}

function labelledLengthMm(plan: Plan, { labels }: Anatomy, { targetMm, out }: Line): number {
  const ends = [...labels.values()].map((layer) => {
    const crossings = crossingsAlong(plan, layer, { fromMm: targetMm, way: out }, MOST_LENGTH_MM);
    return crossings.findLast(({ id }) => id)?.toMm ?? 0;
  });
  return Math.max(LEAST_LENGTH_MM, ...ends);
}

export function pathOf(plan: Plan, anatomy: Anatomy, trajectory: Trajectory): Path {
  const [line, { approach, targetMm }] = [lineOf(plan, trajectory), trajectory];
  const passage = anatomy.skull && passageOf(anatomy.skull, line);
  const given = 'entryMm' in approach && distance(approach.entryMm, targetMm) > 1e-3;
  const entryMm = passage?.entry.outerMm ?? (given ? approach.entryMm : null);
  const startMm = entryMm ?? stepped(targetMm, line.out, labelledLengthMm(plan, anatomy, line));
  return { line, passage, entryMm, startMm };
}

import type { Vec3 } from '../geometry/affine.ts';
import type { Atlas } from '../labels/atlas.ts';
import type { Census } from '../labels/census.ts';
import type { Mesh } from '../mesh/surface.ts';
import type { Line, TargetSide } from './line.ts';
import type { Hazard } from './plan.ts';
import type { Angles, Scales } from './profiles.ts';

/** What is derived from one of these is remembered with it, so an edit must bring a new object. */
export interface LabelSource extends Pick<Atlas, 'grid' | 'ids' | 'table'> {
  name: string;
  census: Census;
}

export interface SkullSource {
  outer: Mesh;
  inner: Mesh;
  /** At each outer vertex. */
  thicknessMm: Float32Array;
  whole: Mesh | null;
}

/** What a plan's ids stand for. A source that is gone is left out. */
export interface Anatomy {
  skull: SkullSource | null;
  /** By id: the atlas, the hazards' layers and the bone mask. */
  labels: ReadonlyMap<number, LabelSource>;
}

/** What is set on the arm for one line. */
export interface Setting extends Angles {
  /** The ML slide lies in the plane in which the probe leans, or is turned across it. */
  slide: 'along' | 'across';
  /** With the tip at the target, and drawn back to the entry. Only DV differs. */
  target: Scales;
  entry: Scales | null;
  /** With the tip on the reference, at these angles. */
  reference: Scales;
}

export interface Readings {
  exact: Setting;
  /** The angles are rounded first, and the slides then aimed anew and rounded. */
  set: Setting;
  /** "ear-bar zero", or a fiducial's name. */
  referenceName: string;
  /** The joint's place is unknown, so the reference must be touched at the angles that are set. */
  touchAgain: boolean;
  /** From fiducials that were touched on the day. */
  onTheDay: boolean;
  /** The line that the rounded setting gives, and how far it passes from the planned points. */
  line: Line;
  missMm: number;
  entryMissMm: number | null;
  /** One sentence for each scale that cannot be set. */
  outOfReach: string[];
}

/** Depths count along the line from `Readout.depthsFrom`, and grow towards the target. */
export interface Crossing {
  /** 0 for a stretch without a label. */
  id: number;
  name: string;
  colour: string;
  side: TargetSide;
  fromMm: number;
  toMm: number;
}

export interface Contact {
  /** From 1, at the tip. */
  number: number;
  depthMm: number;
  atMm: Vec3;
  id: number;
  name: string;
}

export interface Clearance {
  kind: Hazard['kind'] | 'sinus' | 'trajectory';
  name: string;
  /** From the probe's surface, between the entry and the target. 0 where it touches or goes through. */
  mm: number;
  /** Where along the probe that is. */
  depthMm: number;
}

export interface Entry {
  /** Where the line meets the outer and the inner surface. */
  outerMm: Vec3;
  innerMm: Vec3;
  /** From each of those to the target. The inner surface stands for the dura. */
  fromSkullMm: number;
  fromDuraMm: number;
  /** The skull's own thickness there, and the length that is drilled along the line. */
  boneMm: number;
  drilledMm: number;
  /** 0 is square on. */
  incidenceDeg: number;
}

export interface Readout {
  line: Line;
  side: TargetSide;
  /** In the ear-bar frame. */
  angles: Angles;
  /** Null without a skull, or where the target lies outside it. */
  entry: Entry | null;
  /** Where the probe starts: on the skull, or else at the given entry or above the labels. */
  startMm: Vec3;
  /** The dura where there is an entry, else `startMm`. */
  depthsFrom: 'dura' | 'start';
  targetDepthMm: number;
  /** The atlas's label at the target, or ''. */
  targetName: string;
  crossings: Crossing[];
  contacts: Contact[];
  /** Nearest first. */
  clearances: Clearance[];
  /** Null where the frame or the fiducials are refused, which a warning then says. */
  readings: Readings | null;
  warnings: string[];
}

export interface Chance {
  /** From 0 to 1, with its standard error. */
  hit: number;
  standardError: number;
  /** What counts as a hit, such as "the left putamen" or "within 1 mm of the target". */
  goal: string;
  /** The pitch SD that was used. */
  pitchDeg: number;
  /** It holds 95% of the tips. Each axis is a half axis in the world, the longest first. */
  ellipsoid: { centreMm: Vec3; axesMm: [Vec3, Vec3, Vec3] };
}

export const ENTRY_MEASURES = ['score', 'clearance', 'length', 'incidence', 'reach'] as const;
export type EntryMeasure = (typeof ENTRY_MEASURES)[number];

export interface EntryMap {
  /**
   * At each outer vertex, and NaN where no probe can enter: a score from 0 to 1, the least clearance
   * and the path in mm (clearances end at 5 mm, or 2 mm beyond the margin), the incidence in degrees,
   * and 1 within the arm's reach or else 0.
   */
  values: Record<EntryMeasure, Float32Array>;
  /** The best first, well apart from each other. */
  best: ({ entryMm: Vec3 } & Angles & Record<EntryMeasure, number>)[];
}

/** The skull's own thickness under an outline or a screw. */
export interface BoneUnder {
  leastMm: number;
  meanMm: number;
  mostMm: number;
}

export interface Hole {
  /** Steps from the middle hole: columns to the grid's right, rows to its front. */
  column: number;
  row: number;
  /** On the chamber's top, from which its depths count. */
  topMm: Vec3;
  /** Null where it misses the braincase. */
  duraMm: number | null;
  /** The stretches within the structure. Empty if it does not reach it. */
  spans: { fromMm: number; toMm: number }[];
}

export interface ChamberReadout {
  /** The middle of its top, and the grid's axes after the turn. */
  topMm: Vec3;
  right: Vec3;
  front: Vec3;
  /** What the holes are to reach, such as "left Putamen", or ''. */
  goal: string;
  holes: Hole[];
  /** Closed, with a base that follows the bone. */
  mesh: Mesh;
  /** How much the bone under its wall rises and falls along the axis. */
  baseSpanMm: number;
  warnings: string[];
}

export interface CraniotomyReadout {
  /** A closed loop on the outer surface. */
  outlineMm: Vec3[];
  bone: BoneUnder;
  warnings: string[];
}

export interface ScrewReadout {
  /** On the outer surface, with the normal there. */
  atMm: Vec3;
  out: Vec3;
  bone: BoneUnder;
  warnings: string[];
}

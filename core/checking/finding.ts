import type { Vec3 } from '../geometry/affine.ts';
import type { Patch } from '../labels/patch.ts';

/** What is looked for, with its heading. Likely slips come before matters of judgement. */
export const FINDING_KINDS = {
  sides: 'On the wrong side',
  unnamed: 'Ids with no name',
  islands: 'Islands',
  holes: 'Holes',
  jumps: 'Jumps between slices',
  asymmetry: 'Asymmetry',
  tissue: 'Outside their tissue',
  empty: 'Labels without voxels',
  small: 'Small regions',
  lost: 'Lost when resampled',
};
export type FindingKind = keyof typeof FINDING_KINDS;
export const KIND_NAMES = Object.keys(FINDING_KINDS) as FindingKind[];

export type Fix = { title: string } & (
  | { patch: Patch; /** The patch's voxels go to their neighbours. */ refill?: boolean }
  /** The label goes, and its voxels pass to another, or to none for 0. */
  | { dissolve: number; into: number }
);

export interface Finding {
  /** It stays the same from one check to the next, while the place does. */
  key: string;
  kind: FindingKind;
  /** The labels concerned, the main one first. */
  ids: number[];
  /** The main label's name. */
  name: string;
  text: string;
  atMm: Vec3 | null;
  /** How much is in question. */
  volumeMm3: number;
  /** The usual one first. */
  fixes: Fix[];
}

/** A finding as one search gives it. `spot` tells apart those of one kind and label. */
export type Found = Omit<Finding, 'key' | 'kind' | 'name'> & { spot?: string };

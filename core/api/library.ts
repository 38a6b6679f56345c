import { z } from 'zod';
import type { Vec3 } from '../geometry/affine.ts';
import { descriptionSchema, type Facts, type TemplateFile } from '../library/roles.ts';
import type { Link } from '../library/routes.ts';
import type { ProjectState } from './contract.ts';
import type { SurfaceProposal } from './surfaces.ts';

const job = z.string();
const name = z.string().min(1);
const path = z.string().min(1);
const id = z.number().int();
const ends = z.object({ job, from: name, to: name });

/** The messages of the template library. */
export const LIBRARY_REQUESTS = {
  library: z.object({}),
  /** Without a description, a template that is not recognised is surveyed for the form. */
  addToLibrary: z.object({ job, path, description: descriptionSchema.optional() }),
  removeFromLibrary: z.object({ name }),
  openTemplate: z.object({ job, name, voxelMm: z.number().positive(), surfaces: z.boolean() }),
  pairTemplates: z.object({ job, moving: name, fixed: name, transform: path.optional() }),
  unpairTemplates: z.object({ moving: name, fixed: name }),
  carryPoint: ends.extend({ worldMm: z.tuple([z.number(), z.number(), z.number()]) }),
  carryBetween: ends.extend({ layer: id.optional(), surface: id.optional() }),
};

/** A template as it is listed. Its files' paths start from its folder. */
export interface Listing extends Facts {
  name: string;
  /** The published template that it is, or null. */
  published: string | null;
  folder: string;
  /** The library unpacked its files, so they go when it is removed. */
  isOwn: boolean;
  /** The variants of an NMT v2 package. */
  variants: string[];
  files: TemplateFile[];
  /** Why it cannot be used, or null. */
  problem: string | null;
}

/** What the form starts from. */
export interface Survey {
  name: string;
  /** Why the form is needed. */
  reason: string;
  volumes: string[];
  surfaces: string[];
  /** They may be label tables or landmarks. */
  texts: string[];
  guesses: TemplateFile[];
}

export interface Added {
  added: Listing;
  notes: string[];
  warnings: string[];
}

export interface PairListing extends Link {
  /** A transform that "earbar apply" takes. */
  folder: string;
  made: string;
  source: 'registered' | 'imported';
  /** Why its registration was doubtful, if it was. */
  doubts: string[];
  /** The Dice of the two brains. */
  overlap: number;
  /** The mean, where both templates have landmarks of the same names. */
  landmarkErrorMm: number | null;
}

export interface Paired {
  pair: PairListing;
  warnings: string[];
}

export interface LibraryResponses {
  library: { folder: string; templates: Listing[]; pairs: PairListing[] };
  pairTemplates: Paired;
  unpairTemplates: void;
  carryPoint: { worldMm: Vec3; warnings: string[] };
  carryBetween: SurfaceProposal;
  addToLibrary: Added | { survey: Survey };
  removeFromLibrary: void;
  openTemplate: ProjectState;
}

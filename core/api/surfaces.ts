import { z } from 'zod';
import type { Mesh } from '../mesh/surface.ts';
import type { Surface } from '../project/surface.ts';
import type { Proposal, Responses } from './contract.ts';

const job = z.string();
const id = z.number().int();
const target = z.object({ path: z.string().min(1), replace: z.boolean() });

const partSchema = z.object({
  name: z.string(),
  colour: z.string().regex(/^#[\da-f]{6}$/i),
  opacity: z.number().min(0).max(1),
  points: z.custom<Float32Array>((value) => value instanceof Float32Array && !(value.length % 3)),
  triangles: z.custom<Uint32Array>((value) => value instanceof Uint32Array && !(value.length % 3)),
});

/** The messages of the Surfaces workspace. */
export const SURFACE_REQUESTS = {
  surfaceShape: z.object({ id }),
  /** Maps count from 0. */
  surfaceMap: z.object({ id, map: z.number().int().min(0) }),
  runOnSurfaces: z.object({
    job,
    operation: z.string(),
    /** The ids of shapes, overlays, layers or alignments, as each input's kind asks. A template goes by its T1. */
    inputs: z.record(z.string(), z.array(id)),
    parameters: z.record(z.string(), z.json()),
    extras: z.array(z.string()).optional(),
    /** The level at which to take each label layer that has it. */
    level: z.number().int().min(1).optional(),
  }),
  /** Stores, as absent, a shape as if its file had been read in the other of RAS and LPS. */
  switchFrame: z.object({ id }),
  exportPiece: target.extend({ job, id }),
  /** A .glb keeps the parts apart. Any other format joins them into one mesh. */
  exportMeshes: target.extend({
    job: job.default('meshes'),
    scale: z.number().positive().max(1000),
    parts: z.array(partSchema),
  }),
  exportFigure: target.extend({
    png: z.custom<Uint8Array>((value) => value instanceof Uint8Array),
  }),
};

/** Its `changes` add the new pieces and remove those they replace. They leave out the `added` layers. */
export interface SurfaceProposal extends Proposal {
  /** All of the project's, as they will be once the changes are committed. */
  surfaces: Surface[];
  /** The ids of the new shapes and overlays. */
  pieces: number[];
}

export interface SurfaceResponses {
  /** Both serve absent pieces too, so a proposal can be shown before it is committed. */
  surfaceShape: Mesh;
  surfaceMap: Float32Array | Uint32Array;
  runOnSurfaces: SurfaceProposal;
  /** The new shape, and the surfaces once it has taken the old one's place. */
  switchFrame: { id: number; surfaces: Surface[] };
  exportPiece: Responses['exportLayer'];
  exportMeshes: Responses['exportLayer'];
  exportFigure: Responses['exportLayer'];
}

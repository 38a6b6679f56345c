import { z } from 'zod';
import { remarksSchema, type Remark } from '../review/remark.ts';

const path = z.string().min(1);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

/** The messages for threads and statuses. */
export const REMARK_REQUESTS = {
  remarks: z.object({}),
  /** An event whose id is known is passed over. One without an author gets the project's usual one. */
  addRemarks: z.object({ project: z.string(), events: remarksSchema }),
  importReply: z.object({
    project: z.string(),
    file: z.union([z.object({ path }), z.object({ name: path, bytes })]),
  }),
};

/** What a reply did to a project. */
export interface Imported {
  added: number;
  /** How many of its remarks the project had already. */
  known: number;
  replyRevision: number;
  revision: number;
  /** The project has been edited since the version that was reviewed. */
  older: boolean;
  /** The names of what it approves in vain, as that has been edited since. */
  lapsed: string[];
  /** How many of the added concern a structure, trajectory or thread that the project lacks. */
  unplaced: number;
  summary: string;
  warnings: string[];
}

export interface RemarkResponses {
  /** In the order in which they were added. */
  remarks: Remark[];
  addRemarks: void;
  importReply: Imported;
}

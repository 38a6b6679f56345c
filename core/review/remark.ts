import { z } from 'zod';
import { labelIdSchema } from '../labels/table.ts';

export const STATUSES = ['not started', 'draft', 'ready', 'approved', 'changes asked'] as const;
export type Status = (typeof STATUSES)[number];

export const MOST_LETTERS = { text: 4000, author: 100, name: 200 };
export const MOST_REMARKS_AT_ONCE = 20_000;
export const MOST_REPLACED = 50;

/** The last millisecond of the year 9999. A later one cannot be written as a date. */
const LAST_TIME = 253_402_300_799_999;

const id = z.string().regex(/^[\w-]{1,64}$/);
const layer = z.number().int();
const key = z.string().min(1).max(MOST_LETTERS.name);
const text = z.string().min(1).max(MOST_LETTERS.text);
const mm = z.number().min(-1e6).max(1e6);
const point = z.tuple([mm, mm, mm]);
const zoom = z.number().min(1e-3).max(1e3);
const radians = z.number().min(-1e6).max(1e6);
/** What it was called then, for when it has been renamed or deleted. */
const name = z.string().max(MOST_LETTERS.name);

export const subjectSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('structure'), layer, label: labelIdSchema, name }),
  z.object({ kind: z.literal('trajectory'), plan: key, trajectory: key, name }),
]);
export type Subject = z.infer<typeof subjectSchema>;

export const placeSchema = z.object({
  cursorMm: point,
  centreMm: point.nullable(),
  zoom,
  /** The view that filled the window: a slice by its normal, or null for all four. */
  alone: z.literal([0, 1, 2, '3D']).nullable(),
  /** The layer that was selected. */
  layer: layer.nullable(),
  orbit: z.object({ azimuth: radians, elevation: radians, zoom, shiftMm: point }),
});
export type Place = z.infer<typeof placeSchema>;

const stamp = z.object({
  id,
  author: z.string().max(MOST_LETTERS.author),
  time: z.number().int().min(0).max(LAST_TIME),
  /** Of the project that its author saw. */
  revision: z.number().int().min(0),
});
export type Stamp = z.infer<typeof stamp>;

/** The events that held when it was made. It outranks them whatever two computers' clocks say. */
const replaces = z.array(id).max(MOST_REPLACED);

/** An event that never changes. A project's remarks are a set of them, so two sets always join. */
export const remarkSchema = z.discriminatedUnion('kind', [
  stamp.extend({
    kind: z.literal('thread'),
    text,
    place: placeSchema,
    subject: subjectSchema.nullable(),
  }),
  stamp.extend({ kind: z.literal('answer'), thread: id, text }),
  stamp.extend({ kind: z.literal('resolution'), thread: id, resolved: z.boolean(), replaces }),
  stamp.extend({
    kind: z.literal('status'),
    subject: subjectSchema,
    status: z.enum(STATUSES),
    /** Of the subject's content as its author saw it. */
    mark: z.string().max(64),
    replaces,
  }),
]);
export type Remark = z.infer<typeof remarkSchema>;
export type RemarkOf<Kind extends Remark['kind']> = Extract<Remark, { kind: Kind }>;

export const remarksSchema = z.array(remarkSchema).max(MOST_REMARKS_AT_ONCE);

/** The same for one structure or trajectory, whatever it is called. */
export function keyOf(subject: Subject): string {
  return subject.kind === 'structure'
    ? `${subject.layer} ${subject.label}`
    : JSON.stringify([subject.plan, subject.trajectory]);
}

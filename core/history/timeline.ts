import { z } from 'zod';
import type { Provenance } from '../project/edit.ts';
import { counted } from '../wording.ts';
import type { Summary } from './summary.ts';

export const versionNameSchema = z
  .string()
  .trim()
  .max(100, 'Use at most 100 characters.')
  .regex(/\D/, 'Put a letter in it, as a number stands for a step.');

/** A step that has been given a name. */
export interface Version {
  name: string;
  revision: number;
  time: number;
  author: string;
}

/** One author's steps, with no long pause between them. */
export interface Sitting {
  author: string;
  /** Revisions. Both are included. */
  first: number;
  last: number;
  /** Milliseconds since 1970. */
  start: number;
  end: number;
}

/** A journal row. */
export interface Moment {
  revision: number;
  time: number;
  author: string;
  /** An undo's or a redo's says so. */
  title: string;
}

export interface Entry extends Moment {
  action: 'add' | 'edit' | 'undo' | 'redo';
  /** Of a job. */
  provenance: Provenance | null;
  summary: Summary;
}

export const PAST_IS_READ_ONLY = 'An earlier moment is shown. Go back to now to edit.';

export const PAGE_STEPS = 50;

/** A sitting's steps are paged from its end. The page that holds a revision. */
export function pageOf(sitting: Sitting, revision: number): { first: number; last: number } {
  const last = sitting.last - PAGE_STEPS * Math.floor((sitting.last - revision) / PAGE_STEPS);
  return { first: Math.max(sitting.first, last - PAGE_STEPS + 1), last };
}

/** Making a format costs far more than using it, and the list words hundreds of times at each jump. */
function formatter(options: Intl.DateTimeFormatOptions): (time: number) => string {
  let format: Intl.DateTimeFormat | undefined;
  return (time) => {
    format ??= new Intl.DateTimeFormat('en-GB', options);
    return Number.isNaN(new Date(time).getTime()) ? '?' : format.format(time);
  };
}

const day = formatter({ day: 'numeric', month: 'short', year: 'numeric' });
export const clockTime = formatter({ hour: '2-digit', minute: '2-digit' });

/** "24 Dec 2026, 17:08", in this computer's time zone. */
export function dateAndTime(time: number): string {
  return `${day(time)}, ${clockTime(time)}`;
}

export function describeSitting({ first, last, start, end }: Sitting): string {
  const until = clockTime(end) === clockTime(start) ? '' : `–${clockTime(end)}`;
  return `${dateAndTime(start)}${until}, ${counted(last - first + 1, 'step')}`;
}

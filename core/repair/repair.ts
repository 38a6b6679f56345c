import type { z } from 'zod';
import { Problem } from '../problem.ts';
import type { Space } from '../transform/transform.ts';
import { sidesAreKnown } from '../volume.ts';
import type { Voxels } from './content.ts';

export type Subject = Space & Voxels;

/** A repair only decides where voxels lie, so the page previews it with the code that a job runs. */
interface Declaration<Schema extends z.ZodObject> {
  /** The subcommand, with a dot for each space. */
  id: string;
  title: string;
  summary: string;
  /** Only `moves` changes where the anatomy lies, and only `resamples` computes new values. */
  effect: 'moves' | 'copies' | 'resamples';
  /** A second volume that it may be given. */
  other?: { name: 'mask' | 'like'; summary: string };
  parameters: Schema;
  space(subject: Subject, parameters: z.output<Schema>, other?: Space): Space;
}

export type Repair = Declaration<z.ZodObject>;

/** Types `space` from the declared parameters. */
export function repair<Schema extends z.ZodObject>(declaration: Declaration<Schema>): Repair {
  return declaration;
}

export function requireSides({ header }: Space): void {
  if (sidesAreKnown(header)) return;
  throw new Problem(
    'Its header does not say where its axes point.',
    'State the orientation first ("header orient").',
  );
}

/** Refuses more than one way of saying a thing, and none if one is `needed`. */
export function requireOne(ways: Record<string, unknown>, needed = true): void {
  const flags = Object.keys(ways);
  const given = flags.filter((flag) => ways[flag] !== undefined && ways[flag] !== false);
  if (given.length > 1)
    throw new Problem(`${given.join(' and ')} exclude each other.`, 'Give one.');
  if (needed && given.length === 0)
    throw new Problem('Nothing says what to change.', `Give ${flags.join(' or ')}.`);
}

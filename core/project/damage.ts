import { messageOf, Problem } from '../problem.ts';

/** Only a failure's message leaves a worker or the store, so damage is known by this ending. */
const REMEDY = 'Run "earbar project check" or File, Check project, to recover what is left.';

/** The project holds what no Earbar writes. One that meets this is not written to again. */
export function damage(cause: string): Problem {
  return new Problem(cause, REMEDY);
}

/** What is damaged, without the remedy. Null for a failure of another kind. */
export function damageIn(error: unknown): string | null {
  const message = messageOf(error);
  return message.endsWith(REMEDY) ? message.slice(0, -REMEDY.length).trim() : null;
}

/** The project that a failure names in front, if it does. */
export function projectNamedIn(error: unknown): string | undefined {
  return /^(.*?\.earbar): /is.exec(messageOf(error))?.[1];
}

import { byTime, gathered, holding } from './holding.ts';
import type { Remark, RemarkOf } from './remark.ts';

export interface Thread {
  /** From 1, in the order in which the project got them. */
  number: number;
  start: RemarkOf<'thread'>;
  answers: RemarkOf<'answer'>[];
  /** Those that hold. */
  resolutions: RemarkOf<'resolution'>[];
  /** Null while the thread is open. */
  resolved: RemarkOf<'resolution'> | null;
}

/** An answer that arrives after a thread was resolved opens it again, lest it go unread. */
export function threadsOf(events: readonly Remark[]): Thread[] {
  const arrivals = new Map(events.map(({ id }, n) => [id, n]));
  const lastArrival = (some: Remark[]): number =>
    some.reduce((last, { id }) => Math.max(last, arrivals.get(id) ?? 0), -1);
  const allAnswers = gathered(events, 'answer', ({ thread }) => thread);
  const allResolutions = gathered(events, 'resolution', ({ thread }) => thread);
  return events
    .filter((event) => event.kind === 'thread')
    .map((start, n) => {
      const answers = (allAnswers.get(start.id) ?? []).sort(byTime);
      const resolutions = holding(allResolutions.get(start.id) ?? []);
      const last = resolutions.at(-1);
      const isSettled =
        last &&
        resolutions.every(({ resolved }) => resolved) &&
        lastArrival(resolutions) > lastArrival(answers);
      return { number: n + 1, start, answers, resolutions, resolved: isSettled ? last : null };
    });
}

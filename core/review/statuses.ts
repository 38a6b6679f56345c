import { remembered } from '../remembered.ts';
import { gathered, holding } from './holding.ts';
import { keyOf, STATUSES, type Remark, type RemarkOf } from './remark.ts';
import type { Item } from './subjects.ts';

/** The statuses, and an approval of something that has been edited since. */
export const STATES = [...STATUSES, 'lapsed'] as const;
export type State = (typeof STATES)[number];

/** These wait for someone. */
export const OPEN_STATES: readonly State[] = ['ready', 'changes asked', 'lapsed'];

export interface Standing {
  state: State;
  /** What set it, unless it never had a status. */
  event: RemarkOf<'status'> | null;
  /** Statuses that were set without knowledge of that one. */
  rivals: RemarkOf<'status'>[];
}

const statusesOf = remembered((events: readonly Remark[]) =>
  gathered(events, 'status', ({ subject }) => keyOf(subject)),
);

/** Every status that it has had, in the order in which the project got them. */
export function statusHistory(events: readonly Remark[], item: Item): RemarkOf<'status'>[] {
  return statusesOf(events).get(keyOf(item.subject)) ?? [];
}

function hasLapsed({ status, mark }: RemarkOf<'status'>, item: Item): boolean {
  return status === 'approved' && (item.mark() ?? mark) !== mark;
}

/** The latest status counts, except that only one who has seen a request for changes can end it. */
export function standingOf(events: readonly Remark[], item: Item): Standing {
  const all = holding(statusHistory(events, item));
  const event = all.findLast(({ status }) => status === 'changes asked') ?? all.at(-1);
  if (!event) return { state: 'not started', event: null, rivals: [] };
  const state = hasLapsed(event, item) ? 'lapsed' : event.status;
  return { state, event, rivals: all.filter((each) => each !== event) };
}

export function countStates(standings: readonly { state: State }[]): Record<State, number> {
  const counts = Object.fromEntries(STATES.map((state) => [state, 0])) as Record<State, number>;
  for (const { state } of standings) counts[state]++;
  return counts;
}

import type { Remark, RemarkOf, Stamp } from './remark.ts';

export function gathered<Kind extends Remark['kind']>(
  events: readonly Remark[],
  kind: Kind,
  topicOf: (event: RemarkOf<Kind>) => string,
): Map<string, RemarkOf<Kind>[]> {
  const topics = new Map<string, RemarkOf<Kind>[]>();
  for (const event of events.filter((each): each is RemarkOf<Kind> => each.kind === kind)) {
    const topic = topicOf(event);
    if (!topics.has(topic)) topics.set(topic, []);
    topics.get(topic)?.push(event);
  }
  return topics;
}

export const byTime = (a: Stamp, b: Stamp): number => a.time - b.time || (a.id < b.id ? -1 : 1);

/**
 * Those of one topic's events that none replaces, the latest last. There are several if their
 * authors did not know of each other's.
 */
export function holding<Event extends Stamp & { replaces: string[] }>(
  events: readonly Event[],
): Event[] {
  const replaced = new Set(events.flatMap(({ replaces }) => replaces));
  return events.filter(({ id }) => !replaced.has(id)).sort(byTime);
}

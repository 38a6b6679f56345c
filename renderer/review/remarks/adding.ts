import { Problem } from '../../../core/problem.ts';
import { MOST_REPLACED, type Remark, type RemarkOf } from '../../../core/review/remark.ts';
import type { Stamp, Status } from '../../../core/review/remark.ts';
import type { Thread } from '../../../core/review/threads.ts';
import { call, plain, reviewFile } from '../../api/call.ts';
import { allStored } from '../../project/edits.ts';
import { history, project } from '../../project/state.ts';
import { askForName, noteAsOwn, reviewer } from './replying.ts';
import { entryFor, loadRemarks, refusal, threads, type Entry } from './state.ts';

type Kind = Remark['kind'];
type Body = { [Each in Kind]: Omit<RemarkOf<Each>, keyof Stamp> }[Kind];

async function store(opened: string, make: () => Body | null): Promise<string | null> {
  if (refusal.value) throw new Problem(refusal.value);
  if (reviewFile && !reviewer.value) await askForName();
  if (reviewFile && !reviewer.value) return null;
  await allStored();
  const body = make();
  if (!body) return null;
  const event: Remark = plain({
    ...body,
    id: crypto.randomUUID(),
    author: reviewFile ? reviewer.value : '',
    time: Date.now(),
    revision: reviewFile?.revision ?? history.value.revision,
  });
  if (reviewFile) noteAsOwn(event);
  await call('addRemarks', { project: opened, events: [event] }).finally(loadRemarks);
  return event.id;
}

let last: Promise<unknown> = Promise.resolve();

/** One at a time, so that each knows of the one before. Gives its id, or null if it was given up. */
export function addRemark(make: () => Body | null): Promise<string | null> {
  const opened = project.value?.id ?? '';
  const adding = last.then(() => store(opened, make));
  last = adding.catch(() => undefined);
  return adding;
}

const idsOf = (events: Stamp[]): string[] => events.slice(-MOST_REPLACED).map(({ id }) => id);

export async function setStatus({ subject, mark: markNow }: Entry, status: Status): Promise<void> {
  const mark = markNow();
  if (mark === null) throw new Problem(`${subject.name} is still being read.`, 'Try it again.');
  await addRemark(() => {
    const entry = entryFor(subject);
    if (!entry || (entry.state === status && entry.rivals.length === 0)) return null;
    const replaces = idsOf([...entry.rivals, ...(entry.event ? [entry.event] : [])]);
    return { kind: 'status', subject, status, mark, replaces };
  });
}

export async function setResolved({ start: { id } }: Thread, resolved: boolean): Promise<void> {
  await addRemark(() => {
    const now = threads.value.find(({ start }) => start.id === id);
    if (!now || !!now.resolved === resolved) return null;
    return { kind: 'resolution', thread: id, resolved, replaces: idsOf(now.resolutions) };
  });
}

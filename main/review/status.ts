import type { Database } from 'better-sqlite3';
import type { Report } from '../../core/api/operation.ts';
import type { Stamp, Subject } from '../../core/review/remark.ts';
import { countStates, standingOf, STATES, type State } from '../../core/review/statuses.ts';
import { itemFor, itemsOf } from '../../core/review/subjects.ts';
import { threadsOf } from '../../core/review/threads.ts';
import { counted, rounded } from '../../core/wording.ts';
import { historyOf } from '../project/journal.ts';
import { readRemarks } from '../project/remarks.ts';
import { contentsOf } from './contents.ts';

type Signature = Pick<Stamp, 'author' | 'revision'> & { time: string };

export interface ReviewStatus {
  revision: number;
  /** Of all structures and trajectories. */
  counts: Record<State, number>;
  /** Of those that were ever given one. */
  statuses: (Subject & Signature & { within: string; status: State })[];
  threads: {
    number: number;
    open: boolean;
    subject: Subject | null;
    atMm: number[];
    comments: (Signature & { text: string })[];
  }[];
}

function signatureOf({ author, time, revision }: Stamp): Signature {
  return { author, time: new Date(time).toISOString(), revision };
}

export function reviewStatus(db: Database): ReviewStatus {
  const [events, contents] = [readRemarks(db), contentsOf(db)];
  const all = itemsOf(contents).map((item) => ({ ...item, ...standingOf(events, item) }));
  return {
    revision: historyOf(db).revision,
    counts: countStates(all),
    statuses: all.flatMap(({ subject, within, state, event }) =>
      event ? { ...subject, within, status: state, ...signatureOf(event) } : [],
    ),
    threads: threadsOf(events).map(({ number, start, answers, resolved }) => ({
      number,
      open: !resolved,
      subject: start.subject && (itemFor(contents, start.subject)?.subject ?? start.subject),
      atMm: start.place.cursorMm,
      comments: [start, ...answers].map((each) => ({ ...signatureOf(each), text: each.text })),
    })),
  };
}

export function statusReport({ counts, statuses, threads }: ReviewStatus): Report {
  const open = threads.filter((thread) => thread.open);
  const lines = [
    ...open.flatMap(({ number, subject, atMm, comments }) => [
      `Thread ${number}${subject ? ` on ${subject.name}` : ''} at ${atMm.map((mm) => rounded(mm, 2)).join(', ')} mm RAS`,
      ...comments.map(({ author, text }) => `  ${author}: ${text}`),
    ]),
    `${counted(open.length, 'open thread')}, ${threads.length - open.length} resolved.`,
    `Structures and trajectories: ${STATES.map((state) => `${counts[state]} ${state}`).join(', ')}.`,
  ];
  const columns = ['Name', 'In', 'Status', 'By', 'On (UTC)'];
  const rows = statuses.map(({ name, within, status, author, time }) => [
    ...[name, within, status === 'lapsed' ? 'approval lapsed' : status],
    ...[author, time.slice(0, 10)],
  ]);
  return { lines, warnings: [], ...(rows.length > 0 && { table: { columns, rows } }) };
}

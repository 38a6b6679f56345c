import type { Database } from 'better-sqlite3';
import type { Imported } from '../../core/api/remarks.ts';
import { about, Problem } from '../../core/problem.ts';
import type { Remark } from '../../core/review/remark.ts';
import { MOST_REPLY_BYTES, readReply, type Reply } from '../../core/review/reply.ts';
import { standingOf } from '../../core/review/statuses.ts';
import { itemFor, itemsOf } from '../../core/review/subjects.ts';
import { counted, listed } from '../../core/wording.ts';
import { wholeFile } from '../files/bytes.ts';
import { concerning } from '../files/errors.ts';
import type { Scope } from '../files/scope.ts';
import { projectIdentity } from '../project/identity.ts';
import { historyOf } from '../project/journal.ts';
import type { Project } from '../project/project.ts';
import { insertRemarks, readRemarks } from '../project/remarks.ts';
import { statusesForHeirs } from '../repair/statuses.ts';
import { contentsOf } from './contents.ts';

/** What has not come out as its author meant. An approval can lapse after its first import. */
function outcomeOf(
  db: Database,
  given: Remark[],
  added: Remark[],
): Pick<Imported, 'lapsed' | 'unplaced'> {
  const [events, contents] = [readRemarks(db), contentsOf(db)];
  const threads = new Set(events.flatMap(({ kind, id }) => (kind === 'thread' ? id : [])));
  const strays = added.filter((event) =>
    event.kind === 'status'
      ? !itemFor(contents, event.subject)
      : 'thread' in event && !threads.has(event.thread),
  );
  const sent = new Set(given.map(({ id }) => id));
  const lapsed = itemsOf(contents).filter((item) => {
    const { state, event } = standingOf(events, item);
    return state === 'lapsed' && event && sent.has(event.id);
  });
  return { lapsed: lapsed.map(({ subject }) => subject.name), unplaced: strays.length };
}

function summaryOf(added: Remark[], known: number): string {
  if (added.length === 0)
    return known > 0 ? 'The project has all its remarks already.' : 'It holds no remarks.';
  const authors = new Set(added.map(({ author }) => author || 'someone unnamed'));
  const besides = known > 0 ? ` The project had ${known} more of them already.` : '';
  return `Added ${counted(added.length, 'remark')} by ${listed([...authors])}.${besides}`;
}

function place(db: Database, reply: Reply): Imported {
  const added = insertRemarks(db, reply.events);
  const known = reply.events.length - added.length;
  const inherited = statusesForHeirs(db, reply.events);
  insertRemarks(db, inherited);
  const { revision } = historyOf(db);
  const { lapsed, unplaced } = outcomeOf(db, [...reply.events, ...inherited], added);
  const older = reply.revision < revision;
  const warnings = [
    reply.revision !== revision &&
      `It is a reply to ${older ? 'an older' : 'another'} version: step ${reply.revision}, and the project is at step ${revision}.`,
    lapsed.length > 0 &&
      `These were edited since, so their approval has lapsed: ${listed(lapsed)}.`,
    unplaced > 0 &&
      `${counted(unplaced, 'remark')} cannot be shown, as this project lacks the structure, trajectory or thread concerned.`,
  ].filter((warning) => typeof warning === 'string');
  const counts = { added: added.length, known, lapsed, unplaced };
  const versions = { replyRevision: reply.revision, revision, older };
  return { ...counts, ...versions, summary: summaryOf(added, known), warnings };
}

export async function importReply(project: Project, scope: Scope, path: string): Promise<Imported> {
  const reply = await concerning(path, async () =>
    readReply(await wholeFile(scope, path, MOST_REPLY_BYTES)),
  );
  if (reply.identity !== project.read(projectIdentity)) {
    const cause = `It is a reply to another project, named "${reply.project.replace(/\p{Cc}/gu, ' ')}".`;
    throw about(path, new Problem(cause, 'Import it into that project, or into a copy of it.'));
  }
  return project.write((db) => place(db, reply));
}

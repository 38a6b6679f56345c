import { setTimeout } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import type { HistoryResponses } from '../../core/api/history.ts';
import { Problem } from '../../core/problem.ts';
import { requireWithin } from '../files/scope.ts';
import { compact, copyWithoutHistory } from '../project/compacting.ts';
import { changesBetween } from '../project/differences.ts';
import { historyOf, lastRevision, rowsBetween } from '../project/journal.ts';
import { catchUp } from '../project/moments.ts';
import type { Project } from '../project/project.ts';
import { proposeRestoring } from '../project/restoring.ts';
import { momentOf, netSummary, readEntries, readSittings } from '../project/timeline.ts';
import { nameVersion, readVersions } from '../project/versions.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

const CATCH_UP_PAUSE_MS = 50;
const catching = new WeakSet<Project>();

/** A stretch at a time, between other requests. If it fails or the project closes, jumps replay. */
async function catchUpInPauses(project: Project): Promise<void> {
  if (project.readOnly || catching.has(project)) return;
  catching.add(project);
  try {
    do await setTimeout(CATCH_UP_PAUSE_MS, null, { ref: false });
    while (project.write(catchUp));
  } catch {
    catching.delete(project);
  }
}

const present = (session: Session): Project => session.project(session.openId);

/** What the session shows is at that revision, unless an answer was lost or another Earbar edits. */
function readShown<T>(session: Session, revision: number, query: (db: Database) => T): T {
  const shown = session.project();
  const fits = (db: Database): boolean =>
    historyOf(db).revision <= revision && revision <= lastRevision(db);
  const found = shown.read((db) => (fits(db) ? { value: query(db) } : null));
  return found ? found.value : present(session).readAt(revision, query);
}

export const HISTORY_HANDLERS: Pick<Handlers, keyof HistoryResponses> = {
  versions: (session) => present(session).read(readVersions),
  nameVersion: (session, { project, revision, name }) =>
    session.project(project).write((db) => nameVersion(db, revision, name)),
  sittings(session, { from }) {
    void catchUpInPauses(present(session));
    return present(session).read((db) => readSittings(db, from));
  },
  entries: (session, { first, last }) => readEntries(present(session), first, last),
  netChange: (session, { first, last }) => netSummary(present(session), first, last),
  showMoment(session, { project: id, from, to }) {
    const project = session.project(id);
    const past = to === null ? null : project.at(to);
    try {
      const changes =
        from === null
          ? []
          : readShown(session, from, (before) =>
              (past ?? project).read((after) => changesBetween(before, after)),
            );
      const [row] = to === null ? [] : project.read((db) => rowsBetween(db, to, to));
      const shown = {
        moment: row ? momentOf(row) : null,
        state: session.state(past ?? project),
        changes: changes.filter(({ kind }) => kind === 'voxels'),
      };
      if (past && !row) throw new Problem(`${project.path}: It has no step ${to}.`);
      session.showPast(past);
      return shown;
    } catch (error) {
      past?.close();
      throw error;
    }
  },
  proposeRestoring: (session, { project, revision, structure }) =>
    proposeRestoring(session.project(project), revision, structure),
  compactProject(session, { project }) {
    const sizes = compact(session.projectToEdit(project));
    session.renew();
    return { ...sizes, state: session.state() };
  },
  copyWithoutHistory(session, { project, path }) {
    requireWithin(session.host.scope, path);
    return copyWithoutHistory(session.project(project), path);
  },
};

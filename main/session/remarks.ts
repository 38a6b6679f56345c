import type { RemarkResponses } from '../../core/api/remarks.ts';
import { MOST_LETTERS } from '../../core/review/remark.ts';
import { authorName } from '../installation.ts';
import { insertRemarks, readRemarks } from '../project/remarks.ts';
import { importReply } from '../review/replies.ts';
import type { Handlers } from './handlers.ts';

export const REMARK_HANDLERS: Pick<Handlers, keyof RemarkResponses> = {
  remarks: (session) => session.project(session.openId).read(readRemarks),
  addRemarks(session, { project, events }) {
    const usual = authorName().slice(0, MOST_LETTERS.author);
    const signed = events.map((event) => ({ ...event, author: event.author || usual }));
    session.project(project).write((db) => insertRemarks(db, signed));
  },
  importReply(session, { project, file }) {
    const [opened, { scope }] = [session.project(project), session.host];
    return 'path' in file
      ? importReply(opened, scope, file.path)
      : importReply(opened, { ...scope, uploads: [file] }, file.name);
  },
};

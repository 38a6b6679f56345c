import { basename } from 'node:path';
import type { CompareResponses } from '../../core/api/comparing.ts';
import { Problem } from '../../core/problem.ts';
import { requireWithin } from '../files/scope.ts';
import { baselineOf } from '../project/baseline.ts';
import { historyOf } from '../project/journal.ts';
import { Project } from '../project/project.ts';
import type { Handlers } from './handlers.ts';

export const COMPARE_HANDLERS: Pick<Handlers, keyof CompareResponses> = {
  baseline(session, source) {
    if ('revision' in source) {
      return session.project().read((db) => {
        if (source.revision < historyOf(db).revision)
          throw new Problem(`Revision ${source.revision} cannot be read.`);
        return baselineOf(db, `Revision ${source.revision}`);
      });
    }
    requireWithin(session.host.scope, source.path);
    const other = new Project(source.path, 'read');
    try {
      return other.read((db) => baselineOf(db, basename(source.path)));
    } finally {
      other.close();
    }
  },
};

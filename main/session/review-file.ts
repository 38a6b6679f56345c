import { existsSync } from 'node:fs';
import type { ReviewFileResponses } from '../../core/api/review-file.ts';
import { requireWithin } from '../files/scope.ts';
import { gatherReview } from '../review-file/gathering.ts';
import { requireAccepted, requireReviewPath } from '../review-file/permitting.ts';
import type { Handlers } from './handlers.ts';

export const REVIEW_FILE_HANDLERS: Pick<Handlers, keyof ReviewFileResponses> = {
  measureReview: (session, { job, choice }) =>
    session.run(job, 'writeReview', { gathered: gatherReview(session.project(), choice) }),
  async exportReview(session, { job, choice, accepted, path, replace }) {
    const project = session.project();
    requireWithin(session.host.scope, path);
    requireReviewPath(project, path);
    if (!replace && existsSync(path)) return { existing: [path] };
    const gathered = gatherReview(project, choice);
    requireAccepted(project, gathered.about.terms, accepted);
    await session.run(job, 'writeReview', { gathered, path });
    return { written: [path], warnings: [] };
  },
};

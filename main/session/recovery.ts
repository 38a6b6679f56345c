import type { RecoveryResponses } from '../../core/api/recovery.ts';
import { damage } from '../../core/project/damage.ts';
import { requireWithin } from '../files/scope.ts';
import type { Handlers } from './handlers.ts';
import { isUnnamed } from './recent.ts';
import type { Session } from './session.ts';

function pathOf(session: Session, given: string | undefined): string {
  if (given === undefined) return session.project(session.openId).path;
  if (!isUnnamed(given)) requireWithin(session.host.scope, given);
  return given;
}

export const RECOVERY_HANDLERS: Pick<Handlers, keyof RecoveryResponses> = {
  async checkProject(session, request) {
    const path = pathOf(session, request.path);
    const flaws = await session.run(request.job, 'checkProject', { path });
    if (flaws[0]) session.noteFailure(damage(`${path}: ${flaws[0]}`));
    return { flaws };
  },
  recoverProject(session, { job, path, into }) {
    requireWithin(session.host.scope, into);
    return session.run(job, 'recoverProject', { path: pathOf(session, path), into });
  },
};

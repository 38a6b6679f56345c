import type { CompareResponses } from '../../core/api/comparing.ts';
import { requireWithin } from '../files/scope.ts';
import { baselineAt, baselineNow, openBeside, withProject } from '../project/baseline.ts';
import { readOtherCopy } from '../project/other-copy.ts';
import type { Project } from '../project/project.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

function openOther(session: Session, path: string): Project {
  requireWithin(session.host.scope, path);
  return openBeside(session.project(session.openId), path);
}

export const COMPARE_HANDLERS: Pick<Handlers, keyof CompareResponses> = {
  baseline: (session, source) =>
    'revision' in source
      ? baselineAt(session.project(session.openId), source.revision)
      : withProject(openOther(session, source.path), baselineNow),
  otherCopy: (session, { path }) =>
    withProject(openOther(session, path), (other) =>
      readOtherCopy(session.project(session.openId), other),
    ),
};

import type { HistoryResponses } from '../../core/api/history.ts';
import { readVersions } from '../project/versions.ts';
import type { Handlers } from './handlers.ts';

export const HISTORY_HANDLERS: Pick<Handlers, keyof HistoryResponses> = {
  versions: (session) => session.project().read(readVersions),
};

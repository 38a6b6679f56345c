import { reviewFile } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import { HISTORY_ACTIONS } from './history/actions.ts';
import { REMARK_ACTIONS } from './remarks/actions.ts';
import { EXPORT_REVIEW } from './file/sending.ts';
import { SHOW_QC } from './qc/actions.ts';

export const REVIEW_MENUS: Record<string, Action[][]> = {
  Review: [[SHOW_QC], [EXPORT_REVIEW]],
  Remarks: REMARK_ACTIONS,
  ...(!reviewFile && { History: HISTORY_ACTIONS }),
};

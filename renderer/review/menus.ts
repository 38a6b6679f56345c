import { reviewFile } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import { COMPARE_MENUS } from './compare/actions.ts';
import { HISTORY_ACTIONS } from './history/actions.ts';
import { REMARK_ACTIONS } from './remarks/actions.ts';
import { EXPORT_REVIEW } from './file/sending.ts';
import { SHOW_QC } from './qc/actions.ts';
import { COPY_METHODS, RELEASE } from './release/actions.ts';

export const REVIEW_MENUS: Record<string, Action[][]> = {
  Review: [
    [SHOW_QC, COPY_METHODS],
    [EXPORT_REVIEW, RELEASE],
  ],
  Remarks: REMARK_ACTIONS,
  ...(!reviewFile && { History: HISTORY_ACTIONS }),
  ...COMPARE_MENUS,
};

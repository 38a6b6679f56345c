import type { Action } from '../common/action.ts';
import { REMARK_ACTIONS } from './remarks/actions.ts';

export const REVIEW_MENUS: Record<string, Action[][]> = { Remarks: REMARK_ACTIONS };

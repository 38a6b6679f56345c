import type { Action } from '../common/action.ts';

export const REVIEW_MENUS: Record<string, Action[][]> = {};

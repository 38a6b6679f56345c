import type { Action } from '../../common/action.ts';
import { tabs } from '../tabs.ts';

export const SHOW_QC: Action = {
  title: 'Quality control',
  keys: ['F7'],
  run: () => (tabs.contents = 'QC'),
};

import type { Component } from 'vue';
import { reviewFile } from '../api/call.ts';
import LabelTree from '../curate/LabelTree.vue';
import { canCompare } from './compare/actions.ts';
import ComparePanel from './compare/ComparePanel.vue';
import DisplayPanel from './DisplayPanel.vue';
import HistoryPanel from './history/HistoryPanel.vue';
import SourcesPanel from './release/SourcesPanel.vue';
import RemarkList from './remarks/RemarkList.vue';
import RemarkPanel from './remarks/RemarkPanel.vue';
import QcPanel from './qc/QcPanel.vue';

export interface Panel {
  name: string;
  component: Component;
  /** Without it, it is always offered. */
  offered?: () => boolean;
}

/** On the left: what there is. */
export const CONTENTS: Panel[] = [
  { name: 'Labels', component: LabelTree },
  { name: 'Remarks', component: RemarkList },
  { name: 'QC', component: QcPanel },
  { name: 'History', component: HistoryPanel, offered: () => !reviewFile },
];

/** On the right: what can be done to it. */
export const CONTROLS: Panel[] = [
  { name: 'Show', component: DisplayPanel },
  { name: 'Status', component: RemarkPanel },
  { name: 'Compare', component: ComparePanel, offered: canCompare },
  { name: 'Sources', component: SourcesPanel },
];

import { computed } from 'vue';
import type { View } from '../../core/project/view.ts';
import { ALIGN_ACTIONS, ALIGN_TOOL_ACTIONS } from '../align/actions.ts';
import { reviewFile } from '../api/call.ts';
import { isOffered, type Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import ReportDialog from '../common/ReportDialog.vue';
import { EDIT_ACTIONS, LABEL_ACTIONS, operationActions, TOOL_ACTIONS } from '../curate/actions.ts';
import { CHECK_ACTIONS } from '../curate/checking/actions.ts';
import { STACK_SECTIONS } from '../curate/building/actions.ts';
import { EXPORT_LEVELS, HIERARCHY_ACTIONS } from '../curate/hierarchy/actions.ts';
import { DISPLAY_ACTIONS, LAYER_ACTIONS } from '../layers/actions.ts';
import { PLAN_MENUS } from '../plan/actions.ts';
import { FILE_ACTIONS, REDO, UNDO } from '../project/actions.ts';
import { version, view } from '../project/state.ts';
import { REPAIR_ACTIONS } from '../repair/actions.ts';
import { ABOUT_FILE } from '../review/file/about.ts';
import { EXPORT_REVIEW } from '../review/file/sending.ts';
import { REVIEW_MENUS } from '../review/menus.ts';
import { RELEASE } from '../review/release/actions.ts';
import { SHOW_PINS } from '../review/remarks/actions.ts';
import { RUN_BATCH } from '../segment/batch.ts';
import { RUN_NETWORKS } from '../segment/networks.ts';
import { OPEN_STEPS, scanMenu } from '../segment/actions.ts';
import { surfaceMenus } from '../surfaces/actions.ts';
import { VIEW_ACTIONS } from '../viewer/actions.ts';
import CommandPalette from './CommandPalette.vue';
import ShortcutSheet from './ShortcutSheet.vue';
import { offeredWorkspaces } from './workspaces.ts';

export type Menus = Record<string, Action[][]>;

function showAbout(): Promise<unknown> {
  const lines = [
    'Earbar curates and aligns macaque brain atlases. It is a research tool, not a medical device.',
    "Coordinates are RAS millimetres: x grows to the animal's right, y forwards and z upwards.",
  ];
  return showDialog(ReportDialog, {
    title: `Earbar ${version.value}`,
    report: { lines, warnings: [] },
  });
}

export const PALETTE: Action = {
  title: 'Find a command…',
  keys: ['Ctrl+K'],
  anywhere: true,
  run: async () => (await showDialog<Action>(CommandPalette, { menus: menus.value }))?.run(),
};

const HELP_ACTIONS: Action[] = [
  PALETTE,
  {
    title: 'Shortcuts',
    keys: ['?'],
    anywhere: true,
    run: () => showDialog(ShortcutSheet, { menus: menus.value }),
  },
  { title: 'About Earbar', anywhere: true, run: showAbout },
];

const OWN_MENUS: Record<View['workspace'], () => Menus> = {
  Curate: () => ({
    Layer: [LAYER_ACTIONS, REPAIR_ACTIONS, DISPLAY_ACTIONS],
    Scan: [...scanMenu.value, [RUN_NETWORKS], [RUN_BATCH]],
    Label: LABEL_ACTIONS,
    Tools: TOOL_ACTIONS,
    Segment: [[OPEN_STEPS], ...operationActions(['Segment', 'Clean up'])],
    Hierarchy: [...HIERARCHY_ACTIONS, ...operationActions(['Hierarchy']), [EXPORT_LEVELS]],
    Atlas: [CHECK_ACTIONS, ...operationActions(['Sides', 'Measure'])],
    Build: [[STACK_SECTIONS], ...operationActions(['Build'])],
  }),
  Align: () => ({
    Layer: [LAYER_ACTIONS, REPAIR_ACTIONS],
    Scan: [...scanMenu.value, [RUN_NETWORKS], [RUN_BATCH]],
    Align: ALIGN_ACTIONS,
    Tools: ALIGN_TOOL_ACTIONS,
  }),
  Surfaces: () => ({ Layer: [LAYER_ACTIONS, REPAIR_ACTIONS, DISPLAY_ACTIONS], ...surfaceMenus() }),
  Plan: () => ({ Layer: [LAYER_ACTIONS, REPAIR_ACTIONS, DISPLAY_ACTIONS], ...PLAN_MENUS }),
  Review: () => ({ Layer: [LAYER_ACTIONS, REPAIR_ACTIONS, DISPLAY_ACTIONS], ...REVIEW_MENUS }),
};

function offeredOf(all: Menus): Menus {
  const entries = Object.entries(all).map(([name, groups]): [string, Action[][]] => [
    name,
    groups.map((group) => group.filter(isOffered)).filter((group) => group.length > 0),
  ]);
  return Object.fromEntries(entries.filter(([, groups]) => groups.length > 0));
}

/** The open workspace's actions, by menu and by group within it. */
export const menus = computed((): Menus => {
  const curating = view.value.workspace === 'Curate';
  return offeredOf({
    File: reviewFile ? [[ABOUT_FILE]] : FILE_ACTIONS.toSpliced(-1, 0, [EXPORT_REVIEW, RELEASE]),
    Edit: [[UNDO, REDO], ...(curating ? EDIT_ACTIONS : [])],
    View: [
      Object.values(offeredWorkspaces.value).map(({ open }) => open),
      ...VIEW_ACTIONS,
      [SHOW_PINS],
    ],
    ...OWN_MENUS[view.value.workspace](),
    Help: [HELP_ACTIONS],
  });
});

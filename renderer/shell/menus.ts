import { computed } from 'vue';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import ReportDialog from '../common/ReportDialog.vue';
import { editActions, LABEL_ACTIONS, TOOL_ACTIONS } from '../curate/actions.ts';
import { LAYER_ACTIONS } from '../layers/actions.ts';
import { FILE_ACTIONS, REDO, UNDO } from '../project/actions.ts';
import { version } from '../project/state.ts';
import { VIEW_ACTIONS } from '../viewer/actions.ts';
import CommandPalette from './CommandPalette.vue';
import ShortcutSheet from './ShortcutSheet.vue';

export type Menus = Record<string, Action[][]>;

function showAbout(): Promise<unknown> {
  const lines = [
    'Earbar curates macaque brain atlases. It is a research tool, not a medical device.',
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

/** Every action, by menu and by group within it. */
export const menus = computed((): Menus => ({
  File: FILE_ACTIONS,
  Edit: [[UNDO, REDO], ...editActions()],
  View: VIEW_ACTIONS,
  Layer: LAYER_ACTIONS,
  Label: LABEL_ACTIONS,
  Tools: TOOL_ACTIONS,
  Help: [HELP_ACTIONS],
}));

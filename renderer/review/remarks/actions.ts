import type { Status } from '../../../core/review/remark.ts';
import { reviewFile } from '../../api/call.ts';
import { toggle, type Action } from '../../common/action.ts';
import { choosePaths } from '../../common/paths.ts';
import { view } from '../../project/state.ts';
import { tabs } from '../tabs.ts';
import { setResolved, setStatus } from './adding.ts';
import { importReply } from './importing.ts';
import { askForName, ownRemarks, saveReply } from './replying.ts';
import { focused, onTrajectory, refusal, showPins, thread } from './state.ts';
import { stepOpen, writeThread } from './visiting.ts';

export const NEW_THREAD: Action = {
  title: 'New thread at the cursor',
  keys: ['N'],
  enabled: () => !refusal.value,
  run: writeThread,
};

export const COMMENT_ON_TRAJECTORY: Action = {
  title: 'Comment on the trajectory',
  enabled: () => !refusal.value && !!focused.value,
  run() {
    [view.value.workspace, onTrajectory.value] = ['Review', true];
    return writeThread();
  },
};

export const RESOLVE: Action = {
  get title() {
    return thread.value?.resolved ? 'Reopen the thread' : 'Resolve the thread';
  },
  keys: ['Shift+D'],
  enabled: () => !refusal.value && !!thread.value,
  run: () => thread.value && setResolved(thread.value, !thread.value.resolved),
};

function marking(status: Status, title: string, key?: string): Action {
  return {
    title,
    keys: key ? [key] : undefined,
    enabled: () => !refusal.value && !!focused.value,
    checked: () => focused.value?.state === status,
    run() {
      tabs.controls = 'Status';
      return focused.value && setStatus(focused.value, status);
    },
  };
}

export const SET_STATUS: Record<Status, Action> = {
  'not started': marking('not started', 'Mark as not started'),
  draft: marking('draft', 'Mark as draft'),
  ready: marking('ready', 'Mark as ready', 'Shift+R'),
  approved: marking('approved', 'Approve', 'Shift+A'),
  'changes asked': marking('changes asked', 'Ask for changes', 'Shift+C'),
};

export const NEXT_OPEN: Action = { title: 'Next open item', keys: ['J'], run: () => stepOpen(1) };
export const LAST_OPEN: Action = {
  title: 'Previous open item',
  keys: ['K'],
  run: () => stepOpen(-1),
};

export const SHOW_PINS: Action = {
  title: "Show threads' pins",
  ...toggle(() => showPins, 'value'),
};

export const SAVE_REPLY: Action = {
  title: 'Save reply',
  keys: ['Ctrl+S'],
  enabled: () => ownRemarks.value.length > 0,
  run: saveReply,
};

export const IMPORT_REPLY: Action = {
  title: 'Import a reply…',
  enabled: () => !refusal.value,
  async run() {
    for (const path of await choosePaths('reply')) await importReply({ path });
  },
};

export const REMARK_ACTIONS: Action[][] = [
  [NEW_THREAD, RESOLVE],
  [NEXT_OPEN, LAST_OPEN],
  Object.values(SET_STATUS),
  reviewFile ? [SAVE_REPLY, { title: 'Change your name…', run: askForName }] : [IMPORT_REPLY],
];

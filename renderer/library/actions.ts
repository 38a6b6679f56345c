import type { Action } from '../common/action.ts';
import { openDialog, showDialog } from '../common/dialogs.ts';
import { reportError } from '../common/notices.ts';
import LibraryDialog from './LibraryDialog.vue';
import { carryBetween } from './pairs.ts';
import { refreshLibrary } from './state.ts';

/** What the dialog closes with: a template's name, or work that needs a dialog of its own. */
export type Outcome = string | (() => Promise<unknown>);

/** With a `verb`, it asks for a template and resolves with its name. */
export async function showLibrary(verb?: string): Promise<string | undefined> {
  await refreshLibrary();
  const outcome = await showDialog<Outcome>(LibraryDialog, { verb });
  if (typeof outcome !== 'function') return outcome;
  // One dialog shows at a time, so the library steps aside and then comes back.
  await outcome().catch(reportError);
  return openDialog.value ? undefined : showLibrary(verb);
}

export const LIBRARY: Action = {
  title: 'Template library…',
  anywhere: true,
  needsApp: true,
  run: () => showLibrary(),
};

export const CARRY_BETWEEN: Action = {
  title: 'Carry between templates…',
  anywhere: true,
  needsApp: true,
  run: () => carryBetween(),
};

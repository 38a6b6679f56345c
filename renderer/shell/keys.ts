import type { Action } from '../common/action.ts';
import { openDialog } from '../common/dialogs.ts';
import { project, superseded } from '../project/state.ts';

const isMac = navigator.userAgent.includes('Mac');

export function isEnabled({ anywhere, enabled }: Action): boolean {
  return !superseded.value && (anywhere || project.value !== null) && (enabled?.() ?? true);
}

export function shownKey({ keys: [key] = [] }: Action): string {
  return (isMac ? key?.replace('Ctrl+', '⌘').replace('Alt+', '⌥') : key) ?? '';
}

/** Digits go by the key's place, since some layouts need Shift for them and Alt changes them. */
function combinationsOf({
  key,
  code,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
}: KeyboardEvent): string[] {
  const held = (ctrlKey || metaKey ? 'Ctrl+' : '') + (altKey ? 'Alt+' : '');
  const isSymbol = key.length === 1 && !/[a-z]/i.test(key);
  const name =
    (shiftKey && !isSymbol ? 'Shift+' : '') + (key.length === 1 ? key.toUpperCase() : key);
  return [held + name, held + (/^Digit(\d)$/.exec(code)?.[1] ?? name)];
}

/** In a field, plain keys are text, and undo is the field's own. */
function belongsToField({ target }: KeyboardEvent, combination: string): boolean {
  const inField =
    target instanceof HTMLElement &&
    target.matches('input:not([type]), input[type=search], textarea');
  return inField && (!combination.startsWith('Ctrl+') || /\+[YZ]$/.test(combination));
}

export function runShortcut(event: KeyboardEvent, actions: readonly Action[]): void {
  const combinations = combinationsOf(event);
  if (event.defaultPrevented || openDialog.value || document.querySelector('[role=menu]')) return;
  if (belongsToField(event, combinations[0])) {
    if (event.key === 'Escape') (event.target as HTMLElement).blur();
    return;
  }
  const bound = combinations.flatMap((each) => actions.filter(({ keys }) => keys?.includes(each)));
  const action = bound.find(isEnabled);
  // Enter also presses the button that has the focus.
  if (action || (bound.length > 0 && event.key !== 'Enter')) event.preventDefault();
  action?.run();
}

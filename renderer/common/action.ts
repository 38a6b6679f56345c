import { reviewFile } from '../api/call.ts';

/** Declared once; the menu, the command palette, the shortcut sheet and the keys all read it. */
export interface Action {
  title: string;
  /** Such as "Ctrl+Shift+Z". Ctrl stands for Command on a Mac. The first is the one shown. */
  keys?: string[];
  /** It works without a project. */
  anywhere?: boolean;
  /** It edits or reaches files, so a review file has neither its button nor its menu item. */
  needsApp?: boolean;
  enabled?: () => boolean;
  checked?: () => boolean;
  run: () => unknown;
}

export const isOffered = ({ needsApp }: Action): boolean => !(needsApp && reviewFile);

/** The part of an action that switches a setting on and off. */
export function toggle<Key extends string>(
  holder: () => Record<NoInfer<Key>, boolean>,
  key: Key,
): Pick<Action, 'checked' | 'run'> {
  return { checked: () => holder()[key], run: () => (holder()[key] = !holder()[key]) };
}

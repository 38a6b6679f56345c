/** Declared once; the menu, the command palette, the shortcut sheet and the keys all read it. */
export interface Action {
  title: string;
  /** Such as "Ctrl+Shift+Z". Ctrl stands for Command on a Mac. The first is the one shown. */
  keys?: string[];
  /** It works without a project. */
  anywhere?: boolean;
  enabled?: () => boolean;
  checked?: () => boolean;
  run: () => unknown;
}

/** The part of an action that switches a setting on and off. */
export function toggle<Key extends string>(
  holder: () => Record<NoInfer<Key>, boolean>,
  key: Key,
): Pick<Action, 'checked' | 'run'> {
  return { checked: () => holder()[key], run: () => (holder()[key] = !holder()[key]) };
}

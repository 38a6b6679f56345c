import { shallowRef, type Component } from 'vue';
import ConfirmDialog from './ConfirmDialog.vue';

interface OpenDialog {
  component: Component;
  props: object;
  close: (result?: unknown) => void;
}

export const openDialog = shallowRef<OpenDialog | null>(null);

/** Shows a component until it emits "close", and resolves with what it emitted, if anything. */
export function showDialog<Result>(component: Component, props = {}): Promise<Result | undefined> {
  openDialog.value?.close();
  return new Promise((resolve) => {
    const close = (result?: unknown): void => {
      openDialog.value = null;
      resolve(result as Result | undefined);
    };
    openDialog.value = { component, props, close };
  });
}

export async function confirmAction(title: string, text: string, verb: string): Promise<boolean> {
  return (await showDialog<boolean>(ConfirmDialog, { title, text, verb })) ?? false;
}

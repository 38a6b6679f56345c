import { ref } from 'vue';
import { CANCELLED } from '../../core/api/contract.ts';
import { messageOf } from '../../core/problem.ts';

export interface Notice {
  tone: 'info' | 'warning' | 'error';
  text: string;
}

const INFO_LIFE_MS = 6000;
const MOST_NOTICES = 4;

export const notices = ref<Notice[]>([]);

export function dismiss(text: string): void {
  notices.value = notices.value.filter((notice) => notice.text !== text);
}

/** Warnings and errors stay until they are dismissed. */
export function notify(tone: Notice['tone'], text: string): void {
  dismiss(text);
  notices.value = [...notices.value, { tone, text }].slice(-MOST_NOTICES);
  if (tone === 'info') setTimeout(dismiss, INFO_LIFE_MS, text);
}

export function reportError(error: unknown): void {
  if (!messageOf(error).endsWith(CANCELLED)) notify('error', messageOf(error));
}

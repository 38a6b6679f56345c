import { ref } from 'vue';
import { CANCELLED } from '../../core/api/contract.ts';
import { messageOf } from '../../core/problem.ts';

export interface Notice {
  tone: 'info' | 'warning' | 'error';
  text: string;
}

const LIFE_MS = { info: 6000, warning: 20_000, error: 20_000 };
const MOST_NOTICES = 3;

export const notices = ref<Notice[]>([]);

const timers = new Map<string, number>();

export function dismiss(text: string): void {
  clearTimeout(timers.get(text));
  timers.delete(text);
  notices.value = notices.value.filter((notice) => notice.text !== text);
}

/** What must outlast a notice, such as an edit that is not stored, has a place of its own. */
export function notify(tone: Notice['tone'], text: string): void {
  dismiss(text);
  notices.value = [...notices.value, { tone, text }].slice(-MOST_NOTICES);
  timers.set(text, window.setTimeout(dismiss, LIFE_MS[tone], text));
}

export function reportError(error: unknown): void {
  if (!messageOf(error).endsWith(CANCELLED)) notify('error', messageOf(error));
}

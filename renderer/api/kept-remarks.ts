import { ref } from 'vue';
import type { ReviewFile } from '../../core/review-file/about.ts';
import { remarkSchema, type Remark } from '../../core/review/remark.ts';

/** The browser refuses to store, so the reviewer's remarks last only as long as the page. */
export const keepingFails = ref(false);

const held = new Map<string, Remark>();

/** A key for each remark, so that two tabs of one file never write over each other. */
const prefixOf = ({ identity, revision }: ReviewFile): string => `earbar ${identity} ${revision} `;

function parsed(json: string | null): Remark[] {
  try {
    return [remarkSchema.parse(JSON.parse(json ?? ''))];
  } catch {
    return [];
  }
}

/** What the reviewer has added, oldest first. */
export function keptRemarks(about: ReviewFile): Remark[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefixOf(about)));
    for (const remark of keys.flatMap((key) => parsed(localStorage.getItem(key))))
      held.set(remark.id, remark);
  } catch {
    keepingFails.value = true;
  }
  return [...held.values()].sort((a, b) => a.time - b.time);
}

/** What could not be stored before is tried again. */
export function keepRemarks(about: ReviewFile, events: readonly Remark[]): void {
  const fresh = events.filter(({ id }) => !held.has(id));
  for (const remark of fresh) held.set(remark.id, remark);
  try {
    for (const remark of keepingFails.value ? held.values() : fresh)
      localStorage.setItem(prefixOf(about) + remark.id, JSON.stringify(remark));
    keepingFails.value = false;
  } catch {
    keepingFails.value = true;
  }
}

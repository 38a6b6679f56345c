import { computed } from 'vue';
import { z } from 'zod';
import { fileNameFor, stemOf } from '../../../core/project/naming.ts';
import { MOST_LETTERS, type Remark } from '../../../core/review/remark.ts';
import { REPLY_EXTENSION, writeReply } from '../../../core/review/reply.ts';
import { counted } from '../../../core/wording.ts';
import { reviewFile } from '../../api/call.ts';
import { showDialog } from '../../common/dialogs.ts';
import { download } from '../../common/downloads.ts';
import { notify } from '../../common/notices.ts';
import { hasDrafts } from './drafts.ts';
import { kept } from './keeping.ts';
import NameDialog from './NameDialog.vue';
import { remarks } from './state.ts';

export const reviewer = kept('earbar.reviewer', z.string().max(MOST_LETTERS.author), '');

/** The ids of the events made in this browser, and of those that a reply has held. */
const keptIds = (what: string): { value: string[] } =>
  kept<string[]>(`earbar.${what}.${reviewFile?.identity}`, z.array(z.string()), []);
const [ownIds, savedIds] = [keptIds('own'), keptIds('replied')];

export const ownRemarks = computed(() => {
  const own = new Set(ownIds.value);
  return remarks.value.filter(({ id }) => own.has(id));
});

export const unsaved = computed(() => {
  const saved = new Set(savedIds.value);
  return ownRemarks.value.filter(({ id }) => !saved.has(id)).length;
});

export function noteAsOwn({ id }: Remark): void {
  ownIds.value = [...ownIds.value, id];
}

export async function askForName(): Promise<void> {
  reviewer.value =
    (await showDialog<string>(NameDialog, { last: reviewer.value })) ?? reviewer.value;
}

/** Each reply holds all the reviewer's remarks, so only the last one need be sent. */
export function saveReply(): void {
  if (!reviewFile) return;
  const [{ identity, revision, name }, events] = [reviewFile, ownRemarks.value];
  const text = writeReply({ identity, project: name, revision, events });
  const fileName = stemOf(fileNameFor(`${name} - ${reviewer.value}`)) + REPLY_EXTENSION;
  download(fileName, 'application/octet-stream', text);
  savedIds.value = [...new Set([...savedIds.value, ...events.map(({ id }) => id)])];
  notify('info', `Send back ${fileName}. It holds ${counted(events.length, 'remark')}.`);
  if (hasDrafts.value)
    notify('warning', 'A comment that is typed but not posted is not in the reply.');
}

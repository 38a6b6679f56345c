import { fileNameFor, stemOf } from '../../../core/project/naming.ts';
import { call } from '../../api/call.ts';
import type { Action } from '../../common/action.ts';
import { showDialog } from '../../common/dialogs.ts';
import { exportTo, requireStored } from '../../project/exporting.ts';
import { saveView } from '../../project/showing.ts';
import { layers, moment, project, surfaces, viewOf } from '../../project/state.ts';
import SendDialog, { type SendWish } from './SendDialog.vue';

async function exportReview(): Promise<void> {
  await Promise.all([requireStored(), saveView()]);
  const wish = await showDialog<SendWish>(SendDialog, { versions: await call('versions', {}) });
  if (!wish) return;
  const accepted = [...wish.accepted];
  for (const layer of layers.value) {
    if (accepted.includes(layer.id)) viewOf(layer).noticeAccepted = true;
    // A read-only project has not stored what was accepted earlier.
    else if (viewOf(layer).noticeAccepted) accepted.push(layer.id);
  }
  const stem = stemOf(fileNameFor(`${project.value?.name}_review`));
  await exportTo('review', [stem, '.html'], (target) =>
    call('exportReview', { ...target, choice: wish.choice, accepted }),
  );
}

export const EXPORT_REVIEW: Action = {
  title: 'Export a review file…',
  needsApp: true,
  enabled: () => !moment.value && layers.value.length + surfaces.value.length > 0,
  run: exportReview,
};

import { call } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import DownloadDialog from './DownloadDialog.vue';

export async function askToDownload(): Promise<void> {
  await showDialog(DownloadDialog, { offers: await call('downloadOffers', {}) });
}

export const DOWNLOAD: Action = {
  title: 'Download NMT…',
  anywhere: true,
  needsApp: true,
  run: askToDownload,
};

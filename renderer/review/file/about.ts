import type { ReviewFile } from '../../../core/review-file/about.ts';
import { ROUNDING } from '../../../core/review-file/images.ts';
import { listed } from '../../../core/wording.ts';
import { reviewFile } from '../../api/call.ts';
import type { Action } from '../../common/action.ts';
import { showDialog } from '../../common/dialogs.ts';
import ReportDialog from '../../common/ReportDialog.vue';

export function writtenOn({ written }: ReviewFile): string {
  return new Date(written).toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short' });
}

function showAbout(about: ReviewFile): Promise<unknown> {
  const { name, earlier, rounded, terms } = about;
  const lines = [
    `It shows ${name} as it was on ${writtenOn(about)}.`,
    ...(earlier ? [`The Compare tab shows what has changed since ${earlier.title}.`] : []),
    rounded.length > 0
      ? `Labels, surfaces and plans are exact. The values of ${listed(rounded)} are rounded for display, ${ROUNDING}.`
      : 'Its images, labels, surfaces and plans are exact.',
    'Nothing leaves this computer. Your remarks are kept in this browser, not in the file: save a reply, and send that back.',
  ];
  const warnings = terms.map((each) => `Terms of ${each.name}: ${each.notice}`);
  return showDialog(ReportDialog, { title: 'About this review file', report: { lines, warnings } });
}

export const ABOUT_FILE: Action = {
  title: 'About this review file',
  anywhere: true,
  run: () => reviewFile && showAbout(reviewFile),
};

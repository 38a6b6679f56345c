import { Problem } from '../../../core/problem.ts';
import { methodsText } from '../../../core/provenance/methods.ts';
import type { Methods } from '../../../core/provenance/record.ts';
import { notify } from '../../common/notices.ts';

/** The desktop grants the page no permissions, and the copy command, unlike the Clipboard API, needs none. */
export function copyMethods(methods: Methods): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', methodsText(methods));
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (!copied) throw new Problem('The browser refused to copy.', 'Select the text, and copy it.');
  notify('info', `Copied the methods${methods.references.length > 0 ? ' and references' : ''}.`);
}

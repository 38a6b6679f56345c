import { ELEMENTS, type ReviewFile } from '../../core/review-file/about.ts';

export function readAbout(): ReviewFile | null {
  const json = document.getElementById(ELEMENTS.about)?.textContent;
  return json ? (JSON.parse(json) as ReviewFile) : null;
}

import { Problem } from '../../core/problem.ts';
import type { Terms } from '../../core/review-file/about.ts';
import { protectSources } from '../project/exporting.ts';
import type { Project } from '../project/project.ts';

export function requireReviewPath(project: Project, path: string): void {
  if (!/\.html?$/i.test(path))
    throw new Problem(`${path}: That is no name for a review file.`, 'End the name in .html.');
  protectSources(project, [path]);
}

/** Terms that were accepted in the app earlier hold too. */
export function requireAccepted(
  project: Project,
  terms: readonly Terms[],
  accepted: readonly number[],
): void {
  const { layers } = project.view();
  const open = terms.find(({ id }) => !accepted.includes(id) && !layers[id]?.noticeAccepted);
  if (!open) return;
  throw new Problem(
    `${project.path}: ${open.name} has terms of use: "${open.notice}"`,
    'If you have consent to pass it on, say so (--accept-terms). Otherwise leave it out.',
  );
}

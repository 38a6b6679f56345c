import { writeFile } from 'node:fs/promises';
import type { ReviewSize } from '../../core/api/review-file.ts';
import { Problem } from '../../core/problem.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { MOST_BYTES } from '../../core/review-file/about.ts';
import type { Kind } from '../../core/review-file/choice.ts';
import { byteSize } from '../../core/wording.ts';
import type { Context } from '../../native/control.ts';
import { writeAtomically } from '../files/atomic.ts';
import type { Gathered } from './gathering.ts';
import { PAGE_END, pageStart } from './page.ts';
import { commonParts, layerParts, planParts, surfaceParts } from './parts.ts';

export interface ReviewWriting {
  gathered: Gathered;
  /** Without it the file is only measured. */
  path?: string;
}

const bytesIn = (texts: string[]): number =>
  texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);

export async function writeReview(
  { gathered, path }: ReviewWriting,
  context: Context,
): Promise<ReviewSize> {
  const { about, state } = gathered;
  const [body, items, rounded] = [[] as string[], [] as ReviewSize['items'], [] as string[]];
  function add(
    kind: Kind,
    { id, name }: { id: number | string; name: string },
    parts: string[],
    sources: number[],
  ): void {
    const terms = about.terms.filter((each) => sources.includes(each.id));
    items.push({ kind, id, name, bytes: bytesIn(parts), terms });
    body.push(...parts);
  }
  for (const [id, packed] of gathered.layers) {
    const [{ parts, isRounded }, { name }] = [
      await layerParts(gathered, id, packed, context),
      packed.layer,
    ];
    add('layers', { id, name }, parts, [id]);
    if (isRounded) rounded.push(name);
  }
  for (const surface of state.surfaces)
    add(
      'surfaces',
      surface,
      surfaceParts(gathered, surface),
      piecesOf([surface]).map(({ id }) => id),
    );
  for (const study of gathered.studies) add('plans', study.plan, planParts(study), []);

  const page = [pageStart({ ...about, rounded }), ...body, ...commonParts(gathered), PAGE_END];
  const bytes = bytesIn(page);
  if (path && bytes > MOST_BYTES) {
    throw new Problem(
      `${path}: It would take ${byteSize(bytes)}, and a browser opens about ${byteSize(MOST_BYTES)}.`,
      'Choose fewer layers or surfaces.',
    );
  }
  if (path) await writeAtomically(path, (temporary) => writeFile(temporary, page));
  return { bytes, items, rounded };
}

import { IMAGE_PART_BYTES, type Request } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { concerning } from '../files/errors.ts';
import { readFrames } from '../project/layers.ts';
import { inflateFrameAside } from '../project/untrusted.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

const inflating = new Set<Promise<unknown>>();

const PATIENCE_MS = 60_000;

/** An image that a page has in part, with what it will ask for next. */
interface Begun {
  next: string;
  parts: ReturnType<typeof inflateFrameAside>;
  timer: NodeJS.Timeout;
}
const begun = new Set<Begun>();

async function partOf(session: Session, request: Request<'imageVoxels'>): Promise<Uint8Array> {
  const { layer, frame, part } = request;
  const keyOf = (n: number): string => [session.openId, layer, frame, n].join();
  const project = session.project();
  const [wanted, isWhole] = [part ?? 0, part === undefined];
  const earlier = [...begun].find(({ next }) => next === keyOf(wanted));
  if (earlier) begun.delete(earlier);
  clearTimeout(earlier?.timer);
  let parts = earlier?.parts;
  const skipped = parts ? 0 : wanted;
  if (!parts) {
    const [stored] = project.read((db) => readFrames(db, layer, frame));
    if (!stored) throw new Problem(`Layer ${layer} has no volume ${frame + 1}.`);
    const what = `The image of layer ${layer}`;
    parts = inflateFrameAside(stored, what, isWhole ? Infinity : IMAGE_PART_BYTES);
  }
  const bytes = await concerning(project.path, async () => {
    for (let n = 0; n < skipped; n++) if ((await parts.next()).done) break;
    return (await parts.next()).value;
  });
  if (!bytes) throw new Problem(`Volume ${frame + 1} of layer ${layer} has no part ${wanted + 1}.`);
  if (!isWhole && bytes.length === IMAGE_PART_BYTES) {
    const timer = setTimeout(() => begun.delete(waiting), PATIENCE_MS).unref();
    const waiting: Begun = { next: keyOf(wanted + 1), parts, timer };
    begun.add(waiting);
  }
  return bytes;
}

export const IMAGE_HANDLERS: Pick<Handlers, 'imageVoxels' | 'saveView'> = {
  imageVoxels(session, request) {
    const voxels = partOf(session, request);
    const judged: Promise<unknown> = voxels
      .catch((error) => session.noteFailure(error))
      .finally(() => inflating.delete(judged));
    inflating.add(judged);
    return voxels;
  },
  /** The first view is saved as the images load, and one of them may yet prove damaged. */
  async saveView(session, { project, view }) {
    if (inflating.size > 0) await Promise.all(inflating);
    session.project(project).saveView(view);
  },
};

import { Problem } from '../../core/problem.ts';
import { concerning } from '../files/errors.ts';
import { readFrames } from '../project/layers.ts';
import { inflateFrameAside } from '../project/untrusted.ts';
import type { Handlers } from './handlers.ts';

const inflating = new Set<Promise<unknown>>();

export const IMAGE_HANDLERS: Pick<Handlers, 'imageVoxels' | 'saveView'> = {
  imageVoxels(session, { layer, frame }) {
    const project = session.project();
    const [stored] = project.read((db) => readFrames(db, layer, frame));
    if (!stored) throw new Problem(`Layer ${layer} has no volume ${frame + 1}.`);
    const what = `The image of layer ${layer}`;
    const voxels = concerning(project.path, () => inflateFrameAside(stored, what));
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

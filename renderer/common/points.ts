import type { Purpose } from '../../core/api/purposes.ts';
import { RAS_ASSUMED, type Frame } from '../../core/geometry/frames.ts';
import type { PointSet } from '../../core/points.ts';
import { call } from '../api/call.ts';
import { showDialog } from './dialogs.ts';
import FrameDialog from './FrameDialog.vue';
import { choosePaths } from './paths.ts';

/** Asks for a file of points, and for its frame if it names none. Null if the user gave up. */
export async function choosePoints(purpose: Purpose): Promise<PointSet | null> {
  const [path] = await choosePaths(purpose);
  if (!path) return null;
  const points = await call('readLandmarks', { path }).catch(async () => {
    // A frame settles some refusals. The others come again.
    await call('readLandmarks', { path, frame: 'RAS' });
    return null;
  });
  if (points && !points.warnings.includes(RAS_ASSUMED)) return points;
  const frame = await showDialog<Frame>(FrameDialog, { name: path.replace(/^.*[\\/]/, '') });
  return frame ? call('readLandmarks', { path, frame }) : null;
}

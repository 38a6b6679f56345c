import { Problem } from '../../problem.ts';
import { framesOf, type Frame } from '../frames.ts';
import type { FrameId, Plan } from '../plan.ts';

const BY_EARS = 'leftEar, rightEar, leftOrbit and rightOrbit';
const NEEDS: Record<FrameId, string> = {
  earbar: `the landmarks ${BY_EARS}, or an alignment to NMT v2`,
  ac: `the landmarks ac, ${BY_EARS}, or an alignment to NMT v2`,
  acpc: 'the landmarks ac, acTop, pcBottom and midline, or an alignment to NMT v2',
  scan: 'a scan',
  '112RM-SL': 'a scan whose space is 112RM-SL or F99',
  F99: 'a scan whose space is 112RM-SL or F99',
};

/** No other frame stands in for one that was asked for. */
export function requireFrame(plan: Plan, id: FrameId): Frame {
  const { all, problems } = framesOf(plan);
  const frame = all.find((each) => each.id === id);
  if (frame) return frame;
  throw new Problem(
    `The plan has no frame "${id}".`,
    problems.join(' ') || `It takes ${NEEDS[id]}. Or name the frame "scan".`,
  );
}

import { z } from 'zod';
import type { Box } from '../geometry/grid.ts';

/** Without a path, it is the open project. */
const damaged = z.object({ job: z.string(), path: z.string().min(1).optional() });

/** The messages that check and recover a project. */
export const RECOVERY_REQUESTS = {
  checkProject: damaged,
  recoverProject: damaged.extend({ into: z.string().min(1) }),
};

/** How a recovered project differs from the one that was damaged. */
export interface Losses {
  lost: string[];
  /** What was damaged, and is whole again. */
  restored: string[];
  /** The label voxels that `lost` names, as voxel indices. */
  lostVoxels: (Box & { layer: number })[];
}

export interface RecoveryResponses {
  checkProject: { flaws: string[] };
  recoverProject: Losses;
}

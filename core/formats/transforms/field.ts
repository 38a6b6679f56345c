import { voxelCount } from '../../geometry/grid.ts';
import { Problem } from '../../problem.ts';
import type { Warp } from '../../transform/transform.ts';
import { newHeader, newVolume, type Volume } from '../../volume.ts';

/** ITK stores its LPS components as they are under the first intent, and as RAS under the second. */
const INTENT_VECTOR = 1007;
const INTENT_DISPLACEMENT = 1006;

/** A displacement field as ANTs writes it: x, y, z, 1, 3, in LPS millimetres. */
export function volumeFromWarp({ grid, shiftsMm }: Warp): Volume {
  const data = shiftsMm.slice();
  for (let at = 0, end = 2 * voxelCount(grid); at < end; at++) data[at] = 0 - data[at];
  return newVolume(grid, data, {
    ...newHeader(grid),
    extraDims: [1, 3],
    intentCode: INTENT_VECTOR,
  });
}

export function warpFromVolume({ grid, header, data, scale }: Volume): Warp {
  const { extraDims, intentCode } = header;
  if (extraDims.join() !== '1,3' || ![INTENT_VECTOR, INTENT_DISPLACEMENT].includes(intentCode)) {
    throw new Problem(
      `It is not an ITK displacement field: it has dimensions ${[...grid.dims, ...extraDims].join(' x ')} and intent ${intentCode}, not X x Y x Z x 1 x 3 and a vector intent.`,
      'Give the transform before the volume. Convert a warp of FSL, AFNI or SPM to the form of ITK first.',
    );
  }
  const flipped = intentCode === INTENT_VECTOR ? 2 * voxelCount(grid) : 0;
  const shiftsMm = new Float32Array(data.length);
  let total = 0;
  for (let at = 0; at < data.length; at++) {
    const value = data[at] * scale.slope + scale.intercept;
    shiftsMm[at] = at < flipped ? 0 - value : value;
    total += value;
  }
  if (Number.isFinite(total)) return { grid, shiftsMm };
  throw new Problem('Some of its shifts are not numbers.', 'Run the registration again.');
}

import { AXES, perAxis, type Axis, type Vec3 } from '../../../core/geometry/affine.ts';

/** Values without a place in the world. The first axis runs fastest. */
export interface Block {
  dims: Vec3;
  data: Float32Array;
}

export const stridesOf = ([nx, ny]: Vec3): Vec3 => [1, nx, nx * ny];

function resizedAlong({ dims, data }: Block, axis: Axis, count: number, step: number): Block {
  const [before, stride] = [dims[axis], stridesOf(dims)[axis]];
  const places = Float64Array.from({ length: count }, (_, n) =>
    Math.min(before - 1, Math.max(0, (n + 0.5) * step - 0.5)),
  );
  const resized = new Float32Array((data.length / before) * count);
  for (let start = 0, to = 0; start < data.length; start += before * stride) {
    for (let n = 0; n < count; n++) {
      const below = places[n] | 0;
      const share = places[n] - below;
      const next = share > 0 ? stride : 0;
      for (let at = start + below * stride, end = at + stride; at < end; at++)
        resized[to++] = data[at] + share * (data[at + next] - data[at]);
    }
  }
  return { dims: perAxis((each) => (each === axis ? count : dims[each])), data: resized };
}

/**
 * PyTorch's trilinear `interpolate` without aligned corners. It does not smooth before it shrinks,
 * repeats the edge, and leaves an axis alone whose count stays. Given a `step`, in old voxels for
 * each new one, it drops what is left over at the far end.
 */
export function resized(block: Block, dims: Vec3, step?: number): Block {
  return AXES.filter((axis) => dims[axis] !== block.dims[axis]).reduce(
    (last, axis) => resizedAlong(last, axis, dims[axis], step ?? last.dims[axis] / dims[axis]),
    block,
  );
}

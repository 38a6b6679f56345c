import { wordsOf } from '../labels/runs.ts';
import type { Mask } from './mask.ts';

/** The mask's rows as whole 32-bit words. */
function inWords({
  grid: {
    dims: [nx, ny, nz],
  },
  inside,
}: Mask): Int32Array {
  if (nx % 4 === 0 && inside.byteOffset % 4 === 0) return wordsOf(inside);
  const row = 4 * Math.ceil(nx / 4);
  const padded = new Uint8Array(row * ny * nz);
  for (let n = 0; n < ny * nz; n++) padded.set(inside.subarray(n * nx, (n + 1) * nx), n * row);
  return wordsOf(padded);
}

/**
 * The cubes of eight voxels that a mask's border cuts, in array order. Each is two numbers: 256 i
 * plus its case, and j plus 65536 k, of its last voxel. Four are tested at once.
 */
export function borderCubes(mask: Mask): Int32Array {
  const [[nx, ny, nz], words] = [mask.grid.dims, inWords(mask)];
  const row = (nx + 3) >> 2;
  const plane = row * ny;
  let [cubes, end] = [new Int32Array(4096), 0];
  for (let k = 1; k < nz; k++) {
    for (let j = 1; j < ny; j++) {
      if (end + 8 * row > cubes.length) {
        const old = cubes;
        (cubes = new Int32Array(4 * end + 8 * row)).set(old);
      }
      const first = row * j + plane * k;
      for (let at = first, carried = 0; at < first + row; at++) {
        const columns =
          words[at - row - plane] |
          (words[at - plane] << 1) |
          (words[at - row] << 2) |
          (words[at] << 3);
        if ((columns | carried) === 0) continue;
        const cases = carried | (columns << 8) | (columns << 4);
        carried = columns >>> 24;
        if (cases === -1) continue;
        for (let n = 0; n < 4; n++) {
          const bits = (cases >>> (8 * n)) & 255;
          cubes[end] = ((4 * (at - first) + n) << 8) | bits;
          cubes[end + 1] = j | (k << 16);
          // It is kept unless it is 0 or 255. A branch here would be guessed wrong half the time.
          end += ((((bits + 1) & 255) + 254) >> 7) & 2;
        }
      }
    }
  }
  return cubes.subarray(0, end);
}

import { trilinear } from '../../core/display/sampling.ts';
import { column, perAxis, transformPoint, type Vec3 } from '../../core/geometry/affine.ts';
import { voxelCount, type Grid } from '../../core/geometry/grid.ts';
import { dot, minus, stepped, times } from '../../core/geometry/vectors.ts';
import { frameCount, newHeader, type Volume } from '../../core/volume.ts';
import { counted, rounded } from '../../core/wording.ts';
import { MISPLACED, SLACK, type Stack } from './stacking.ts';

const MOST_GROWTH = 8;
const MOST_VOXELS = 1e9;

/** So that a slice which falls on the new grid keeps its values. */
const snapped = (value: number): number =>
  Math.abs(value - Math.round(value)) < SLACK ? Math.round(value) : value;

/** The usual gap among the narrowest, fitted to the stack's depth. */
function stepFor({ gapsMm }: Stack): number {
  const sum = (gaps: number[]): number => gaps.reduce((a, b) => a + b, 0);
  const least = gapsMm.reduce((a, b) => Math.min(a, b));
  const narrow = gapsMm.filter((gap) => gap < 1.2 * least);
  const steps = Math.round((sum(gapsMm) * narrow.length) / sum(narrow));
  return sum(gapsMm) / Math.min(steps, MOST_GROWTH * gapsMm.length);
}

/** `places` are those of the volume's slices, in voxels of the new grid. */
function interpolated(volume: Volume, places: Vec3[], grid: Grid): Float32Array {
  const [[nx, ny, nz], [mx, my, mz], frames] = [
    volume.grid.dims,
    grid.dims,
    frameCount(volume.header),
  ];
  const data = new Float32Array(voxelCount(grid) * frames);
  // Beside a tilted CT lies air, not water.
  let darkest = Infinity;
  for (const value of volume.data) if (value < darkest) darkest = value;
  for (let frame = 0; frame < frames; frame++) {
    for (const [n, [x, y, z]] of places.entries()) {
      const slice = volume.data.subarray(nx * ny * (n + nz * frame));
      const [below, above] = [places[n - 1]?.[2] ?? z - 1, places[n + 1]?.[2] ?? z + 1];
      for (let k = Math.floor(below) + 1; k < above; k++) {
        const weight = k < z ? (k - below) / (z - below) : (above - k) / (above - z);
        for (let j = 0, at = mx * my * (k + mz * frame); j < my; j++) {
          for (let i = 0; i < mx; i++, at++) {
            const value = trilinear(slice, nx, ny, 1, i - x, j - y, 0);
            data[at] += weight * (Number.isNaN(value) ? darkest : value);
          }
        }
      }
    }
  }
  return data;
}

function unevenWarning({ gapsMm }: Stack, stepMm: number): string {
  const steps = gapsMm.map((gap) => snapped(gap / stepMm));
  const [missing, widest] = [steps.reduce((sum, each) => sum + each - 1, 0), Math.max(...gapsMm)];
  return steps.every(Number.isInteger)
    ? `It lacks ${counted(missing, 'slice')}, with gaps of up to ${rounded(widest)} mm. They are filled in from their neighbours; copy the series again if you can.`
    : `Its slices are ${rounded(Math.min(...gapsMm))} to ${rounded(widest)} mm apart, and are interpolated to ${rounded(stepMm)} mm.`;
}

/** Moves the slices of an evened stack back to where their files say, on a grid with right angles. */
export function restacked(volume: Volume, stack: Stack): Volume {
  if (volume.grid.dims[2] !== stack.placesMm.length) throw MISPLACED;
  const isReversed = dot(column(volume.grid.affine, 2), stack.normal) < 0;
  const placesMm = isReversed ? stack.placesMm.toReversed() : stack.placesMm;
  const [{ affine, dims }, stepMm] = [volume.grid, stepFor(stack)];
  const steps = [
    column(affine, 0),
    column(affine, 1),
    times(stack.normal, isReversed ? -stepMm : stepMm),
  ];
  const shifts = placesMm.map((place) =>
    steps.map((step) => snapped(dot(minus(place, placesMm[0]), step) / dot(step, step))),
  );
  const along = (axis: number): number[] => shifts.map((shift) => shift[axis]);
  const low = [0, 1, 2].map((axis) => Math.floor(Math.min(...along(axis)))) as Vec3;
  const sizes = [dims[0], dims[1], 1].map(
    (size, axis) => size + Math.ceil(Math.max(...along(axis))) - low[axis],
  );
  const turn = steps.flatMap((step) => [...step, 0]);
  // dcm2niix stores the last row first.
  const corner = perAxis((axis) =>
    axis !== 2 && dot(steps[axis], stack.ways[axis]) < 0 ? 1 - dims[axis] : 0,
  );
  const firstMm = transformPoint([...turn, ...placesMm[0], 1], stepped(low, corner));
  const grid = { dims: sizes as Vec3, affine: [...turn, ...firstMm, 1] };
  if (!(voxelCount(grid) * frameCount(volume.header) <= MOST_VOXELS)) throw MISPLACED;
  if (new Set(along(2)).size < shifts.length) throw MISPLACED;
  const isEven = shifts.every(([, , z], n) => z === n);
  const isUpright = shifts.every(([x, y]) => x === 0 && y === 0);
  const places = shifts.map((shift) => minus(shift as Vec3, low));
  const data = isEven && isUpright ? volume.data : interpolated(volume, places, grid);
  const tilted = `Its slices are tilted by ${rounded(stack.tiltDeg, 1)}°, and are interpolated onto a grid with right angles.`;
  const warnings = [isEven ? [] : unevenWarning(stack, stepMm), isUpright ? [] : tilted].flat();
  const { extraDims, timeStep, timeUnitCode } = volume.header;
  const header = { ...newHeader(grid), extraDims, timeStep, timeUnitCode };
  return { ...volume, grid, header, data, warnings };
}

import { blend, pixelOf } from '../display/colourmaps.ts';
import { compose, invert, perAxis, scaleAndShift } from '../geometry/affine.ts';
import { transformPoint } from '../geometry/affine.ts';
import { boxCentre, voxelCount, type Box, type Grid } from '../geometry/grid.ts';
import { channelsOf, colourAt, isBlank, type Picture } from './colours.ts';
import { axisOf, gridOfStack, type Layout } from './layout.ts';

/** Every section's picture, shrunk by a whole factor, one below the other. */
export interface Thumbnails extends Picture {
  count: number;
  step: number;
}

/** The pixel of a section that a thumbnail's pixel shows. */
export const sampledPixel = (index: number, step: number): number => index * step + (step >> 1);

/** The thumbnails' place in the world, from that of the whole pictures. */
export function gridOfThumbnails(stack: Grid, { width, height, count, step }: Thumbnails): Grid {
  const first = sampledPixel(0, step);
  return {
    dims: [width, height / count, stack.dims[2]],
    affine: compose(stack.affine, scaleAndShift([step, step, 1], [first, first, 0])),
  };
}

/** One slice of a grid. */
export function sliceOf({ dims, affine }: Grid, slice: number): Grid {
  return {
    dims: [dims[0], dims[1], 1],
    affine: compose(affine, scaleAndShift([1, 1, 1], [0, 0, slice])),
  };
}

export type Edges = Pick<Layout, 'right' | 'top'>;

/** A view that cuts through all the sections, and has the animal's left and right in it. */
export function edgesAcross({ towards }: Layout, radiological: boolean): Edges {
  const top = axisOf(towards) === 1 ? 'anterior' : 'superior';
  return { right: radiological ? 'left' : 'right', top };
}

/** That view as a square of pixels, wide enough for `shown`, through the middle of `stack`. */
export function planeAcross(edges: Edges, stack: Box, shown: Box, side: number): Grid {
  const towards = edges.top === 'anterior' ? 'superior' : 'anterior';
  const widths = [edges.right, edges.top].map(axisOf).map((a) => shown.max[a] - shown.min[a]);
  const layout = {
    ...edges,
    towards,
    pixel: Math.max(...widths) / side,
    spacing: 1,
    first: 0,
  } as const;
  const { dims, affine } = gridOfStack(layout, [side, side, 1]);
  const centre = perAxis((a) => boxCentre(a === axisOf(towards) ? stack : shown)[a]);
  return { dims, affine: compose(scaleAndShift([1, 1, 1], centre), affine) };
}

const MARK = pixelOf([240, 184, 90]);

export interface Scene {
  thumbnails: Thumbnails;
  grid: Grid;
  /** For each section, its slice of that grid. */
  slices: readonly number[];
  /** From 0 to 1 at a pixel of the plane, for what lies below the sections. */
  greyAt?: (i: number, j: number) => number;
  opacity: number;
  /** A section that is tinted, to show where it lies. */
  marked?: number;
}

/** The sections where a plane cuts them, in their own colours. */
export function drawSections(plane: Grid, scene: Scene): Int32Array<ArrayBuffer> {
  const { thumbnails, grid, slices, greyAt, opacity, marked } = scene;
  const [toStack, [nx, ny]] = [compose(invert(grid.affine), plane.affine), grid.dims];
  const sectionAt = new Map(slices.map((slice, n) => [slice, n]));
  return new Int32Array(voxelCount(plane)).map((_, at) => {
    const [i, j] = [at % plane.dims[0], Math.floor(at / plane.dims[0])];
    const grey = Math.round(255 * Math.max(0, Math.min(1, greyAt?.(i, j) || 0)));
    const below = pixelOf([grey, grey, grey]);
    const [u, v, w] = transformPoint(toStack, [i, j, 0]).map(Math.round);
    const section = sectionAt.get(w);
    if (section === undefined || u < 0 || v < 0 || u >= nx || v >= ny) return below;
    if (section === marked) return blend(below, MARK, 200);
    const colour = colourAt(thumbnails, u + nx * (v + ny * section));
    if (isBlank(colour)) return below;
    return blend(below, pixelOf(channelsOf(colour)), Math.round(256 * opacity));
  });
}

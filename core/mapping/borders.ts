/** Line segments between labels, tied to vertices so that they follow any shape of the surface. */
export interface Borders {
  /** Six for each segment: the three vertices that its start is a mix of, then those of its end. */
  vertices: Uint32Array;
  /** Their barycentric weights. */
  weights: Float32Array;
  /** Two for each segment: the labels on its sides, of which one may be 0. */
  labels: Uint32Array;
}

const EDGE_MIDDLES = [
  [1 / 2, 1 / 2, 0],
  [0, 1 / 2, 1 / 2],
  [1 / 2, 0, 1 / 2],
];
const CENTRE = [1 / 3, 1 / 3, 1 / 3];

/**
 * A border crosses each edge whose ends differ at its middle, and three meet in a triangle's centre.
 * Give a flat map's own triangles, so that no border crosses a cut.
 */
export function bordersOf(triangles: Uint32Array, ids: ArrayLike<number>): Borders {
  const [vertices, weights, labels]: number[][] = [[], [], []];
  for (let at = 0; at < triangles.length; at += 3) {
    const first = ids[triangles[at]];
    if (first === ids[triangles[at + 1]] && first === ids[triangles[at + 2]]) continue;
    const corners = [...triangles.subarray(at, at + 3)];
    const sidesOf = (edge: number): number[] => [ids[corners[edge]], ids[corners[(edge + 1) % 3]]];
    const crossed = [0, 1, 2].filter((edge) => sidesOf(edge)[0] !== sidesOf(edge)[1]);
    const end = crossed.length === 2 ? EDGE_MIDDLES[crossed.splice(1)[0]] : CENTRE;
    for (const edge of crossed) {
      vertices.push(...corners, ...corners);
      weights.push(...EDGE_MIDDLES[edge], ...end);
      labels.push(...sidesOf(edge));
    }
  }
  return {
    vertices: new Uint32Array(vertices),
    weights: new Float32Array(weights),
    labels: new Uint32Array(labels),
  };
}

/** The x, y and z of each segment's start and end on a shape. It mixes normals just as well. */
export function placeBorders({ vertices, weights }: Borders, points: Float32Array): Float32Array {
  const ends = new Float32Array(vertices.length);
  for (let n = 0; n < vertices.length; n++) {
    for (let axis = 0; axis < 3; axis++)
      ends[n - (n % 3) + axis] += weights[n] * points[3 * vertices[n] + axis];
  }
  return ends;
}

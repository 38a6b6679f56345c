/**
 * The cases of marching cubes, derived and not tabulated. Bit n of a case is the corner at
 * (n >> 2, n & 1, (n >> 1) & 1), so that a step along a row shifts it by four.
 */
export const AXIS_BITS = [4, 1, 2];

/** Each from its lower corner along an axis. */
export const EDGES = AXIS_BITS.flatMap((bit, axis) =>
  [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => (corner & bit ? [] : { corner, axis })),
);
/** Stands in a triangle for the middle of its polygon. */
export const MIDDLE = EDGES.length;

const edgeBetween = (a: number, b: number): number =>
  EDGES.findIndex(({ corner, axis }) => corner === (a & b) && AXIS_BITS[axis] === (a ^ b));

/** Each face's corners, anticlockwise from outside the cube. */
const FACES = AXIS_BITS.flatMap((bit, axis) => {
  const [u, v] = [AXIS_BITS[(axis + 1) % 3], AXIS_BITS[(axis + 2) % 3]];
  return [
    [0, v, u | v, u],
    [bit, bit | u, bit | u | v, bit | v],
  ];
});
const FACE_EDGES = FACES.map((face) => face.map((a, n) => edgeBetween(a, face[(n + 1) % 4])));

/** Inside corners that face each other across a diagonal are joined, so a slanted sheet has no holes. */
function polygonsOf(bits: number): number[][] {
  const next = new Map<number, number>();
  FACES.forEach((face, f) => {
    const isInside = (n: number): boolean => !!((bits >> face[n % 4]) & 1);
    for (let from = 0; from < 4; from++) {
      if (!isInside(from) || isInside(from + 1)) continue;
      let to = from + 1;
      while (!isInside(to + 1)) to++;
      next.set(FACE_EDGES[f][to % 4], FACE_EDGES[f][from]);
    }
  });
  const polygons: number[][] = [];
  for (const [first] of next) {
    const polygon: number[] = [];
    for (let edge: number | undefined = first; edge !== undefined && next.has(edge);) {
      polygon.push(edge);
      const following: number | undefined = next.get(edge);
      next.delete(edge);
      edge = following;
    }
    polygons.push(polygon);
  }
  return polygons;
}

/** A diagonal that lies in a face could be the neighbouring cube's too, and then four triangles would share it. */
function trianglesOf(polygon: number[]): number[] {
  const inOneFace = (a: number, b: number): boolean =>
    FACE_EDGES.some((f) => f.includes(a) && f.includes(b));
  const fan = polygon
    .map((_, n) => [...polygon.slice(n), ...polygon.slice(0, n)])
    .find(([apex, ...rest]) => !rest.slice(1, -1).some((edge) => inOneFace(apex, edge)));
  if (fan) return fan.slice(2).flatMap((edge, n) => [fan[0], fan[n + 1], edge]);
  return polygon.flatMap((edge, n) => [MIDDLE, edge, polygon[(n + 1) % polygon.length]]);
}

/**
 * A vertex has one neighbour in each of the four faces around its edge. This numbers those faces
 * anticlockwise, seen from outside the surface.
 */
function placeInRing(bits: number, from: number, to: number): number {
  const { corner, axis } = EDGES[from];
  const face = FACE_EDGES.findIndex((edges) => edges.includes(from) && edges.includes(to));
  const way = 3 - axis - (face >> 1);
  const turn = (way === (axis + 1) % 3 ? 0 : 1) + (corner & AXIS_BITS[way] ? 2 : 0);
  return (bits >> corner) & 1 ? turn : (4 - turn) % 4;
}

export interface CubeCase {
  /** For each side of its polygons: the edge that it leaves, its place in that one's ring, and the edge that it goes to. */
  sides: Uint8Array;
  /** Its triangles' corners. They wind anticlockwise from outside. */
  corners: Uint8Array;
  /** The polygon that has a vertex in its middle, if any. */
  around: Uint8Array;
}

/** Edges are given as places in `EDGES`. */
export function cubeCases(): CubeCase[] {
  return Array.from({ length: 256 }, (_, bits) => {
    const polygons = polygonsOf(bits);
    const sides = polygons.flatMap((polygon) =>
      polygon.flatMap((from, n) => {
        const to = polygon[(n + 1) % polygon.length];
        return [from, placeInRing(bits, from, to), to];
      }),
    );
    return {
      sides: Uint8Array.from(sides),
      corners: Uint8Array.from(polygons.flatMap(trianglesOf)),
      around: Uint8Array.from(
        polygons.find((polygon) => trianglesOf(polygon).includes(MIDDLE)) ?? [],
      ),
    };
  });
}

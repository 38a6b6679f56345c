import { faceNormal } from './measures.ts';
import type { Mesh } from './surface.ts';

/** A list for each vertex: that of vertex v is `items` from `starts[v]` up to `starts[v + 1]`. */
export interface VertexLists {
  starts: Uint32Array;
  items: Uint32Array;
}

export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** The places in `triangles` that name each vertex. A third of a place is its triangle's number. */
export function cornersOf({ points, triangles }: Mesh): VertexLists {
  const starts = new Uint32Array(points.length / 3 + 1);
  for (const vertex of triangles) starts[vertex + 1]++;
  for (let v = 1; v < starts.length; v++) starts[v] += starts[v - 1];
  const [next, items] = [starts.slice(), new Uint32Array(triangles.length)];
  for (let corner = 0; corner < triangles.length; corner++)
    items[next[triangles[corner]]++] = corner;
  return { starts, items };
}

/** The vertices that share an edge with each, once each and in no special order. */
export function neighboursOf(mesh: Mesh): VertexLists {
  const corners = cornersOf(mesh);
  const starts = new Uint32Array(corners.starts.length);
  const items = new Uint32Array(2 * mesh.triangles.length);
  const seenBy = new Int32Array(starts.length).fill(-1);
  let count = 0;
  for (let v = 0; v + 1 < starts.length; v++) {
    seenBy[v] = v;
    for (let n = corners.starts[v]; n < corners.starts[v + 1]; n++) {
      for (let step = 0, corner = corners.items[n]; step < 2; step++) {
        const other = mesh.triangles[(corner = nextCorner(corner))];
        if (seenBy[other] !== v) items[count++] = other;
        seenBy[other] = v;
      }
    }
    starts[v + 1] = count;
  }
  return { starts, items: items.slice(0, count) };
}

/**
 * A place in `triangles` also stands for the edge to the next corner. This leads from each to another
 * place with the same edge, and so round all of them: on a rim, to itself.
 */
export function twinsOf(mesh: Mesh): Uint32Array {
  const [{ triangles }, { starts, items }] = [mesh, cornersOf(mesh)];
  const [twins, latest] = [new Uint32Array(triangles.length), new Uint32Array(starts.length)];
  const seenBy = new Int32Array(starts.length).fill(-1);
  function link(low: number, high: number, edge: number): void {
    twins[edge] = seenBy[high] === low ? twins[latest[high]] : edge;
    if (seenBy[high] === low) twins[latest[high]] = edge;
    seenBy[high] = low;
    latest[high] = edge;
  }
  for (let v = 0; v + 1 < starts.length; v++) {
    for (let n = starts[v]; n < starts[v + 1]; n++) {
      const second = nextCorner(items[n]),
        third = nextCorner(second);
      if (triangles[second] === v) twins[items[n]] = items[n];
      if (triangles[second] > v) link(v, triangles[second], items[n]);
      if (triangles[third] > v) link(v, triangles[third], third);
    }
  }
  return twins;
}

/** Each edge once, as two vertices, the lower first. */
export function edgesOf(mesh: Mesh): Uint32Array {
  const { starts, items } = neighboursOf(mesh);
  const edges = new Uint32Array(items.length);
  for (let v = 0, at = 0; v + 1 < starts.length; v++) {
    for (let n = starts[v]; n < starts[v + 1]; n++) {
      if (items[n] < v) continue;
      edges[at++] = v;
      edges[at++] = items[n];
    }
  }
  return edges;
}

/** 2 for a sphere, 1 for a disc, and 2 less for each handle. Vertices in no triangle do not count. */
export function eulerNumber(mesh: Mesh): number {
  const { starts, items } = neighboursOf(mesh);
  let used = 0;
  for (let v = 1; v < starts.length; v++) if (starts[v] > starts[v - 1]) used++;
  return used - items.length / 2 + mesh.triangles.length / 3;
}

/** The loops of edges that have one triangle, longest first. Each runs as its triangles wind. */
export function rimsOf(mesh: Mesh): number[][] {
  const { triangles } = mesh;
  const { starts, items } = cornersOf(mesh);
  const onward = new Map<number, number[]>();
  triangles.forEach((from, corner) => {
    const to = triangles[nextCorner(corner)];
    let faces = 0;
    for (let n = starts[to]; n < starts[to + 1]; n++) {
      const second = nextCorner(items[n]);
      if (triangles[second] === from || triangles[nextCorner(second)] === from) faces++;
    }
    if (faces === 1) onward.set(from, [...(onward.get(from) ?? []), to]);
  });
  const rims: number[][] = [];
  for (const [first, ways] of onward) {
    while (ways.length > 0) {
      const rim = [first];
      for (let v = ways.pop(); v !== undefined && v !== first; v = onward.get(v)?.pop())
        rim.push(v);
      rims.push(rim);
    }
  }
  return rims.sort((a, b) => b.length - a.length);
}

/** A third of the area of each triangle around a vertex. */
export function vertexAreasMm2(mesh: Mesh): Float32Array {
  const areas = new Float32Array(mesh.points.length / 3);
  for (let at = 0; at < mesh.triangles.length; at += 3) {
    const share = Math.hypot(...faceNormal(mesh, at)) / 6;
    for (let corner = at; corner < at + 3; corner++) areas[mesh.triangles[corner]] += share;
  }
  return areas;
}

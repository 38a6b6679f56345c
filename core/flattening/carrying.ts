import { STRUCTURE, without } from '../mesh/stored.ts';
import type { VertexData, VertexMap } from '../mesh/vertex-data.ts';
import type { Globe } from './globe.ts';
import { Locator } from './locator.ts';

/** Below this, a share is the rounding of a file's coordinates, and must not spread a NaN. */
const NEGLIGIBLE = 1e-4;

/** For each vertex of `to`, the corners of the triangle of `from` that it lies in, and their shares. */
function sharesOf(from: Globe, { layout: p }: Globe): [corners: Uint32Array, shares: Float64Array] {
  const locator = new Locator(from);
  const [corners, shares] = [new Uint32Array(p.length), new Float64Array(p.length)];
  for (let n = 0; n < p.length; n += 3) {
    const at = locator.find(p[n], p[n + 1], p[n + 2]);
    if (at < 0) continue;
    corners.set(from.triangles.subarray(at, at + 3), n);
    shares.set(locator.weights, n);
  }
  return [corners, shares.map((share) => (share > NEGLIGIBLE ? share : 0))];
}

/**
 * Carries data between two meshes whose spheres are in register. Values are interpolated between
 * the corners that have one, if those have most of the share. The label with the most share wins.
 */
export function carry(data: VertexData, from: Globe, to: Globe): VertexData {
  const [corners, shares] = sharesOf(from, to);
  const count = corners.length / 3;
  const value = (values: Float32Array, vertex: number): number => {
    let [sum, known] = [0, 0];
    for (let n = 3 * vertex; n < 3 * vertex + 3; n++) {
      if (shares[n] === 0 || Number.isNaN(values[corners[n]])) continue;
      sum += shares[n] * values[corners[n]];
      known += shares[n];
    }
    return known >= 0.5 ? sum / known : NaN;
  };
  const label = (ids: Uint32Array, vertex: number): number => {
    let [winner, most] = [0, 0];
    for (let n = 3 * vertex; n < 3 * vertex + 3; n++) {
      let share = 0;
      for (let m = 3 * vertex; m < 3 * vertex + 3; m++)
        if (ids[corners[m]] === ids[corners[n]]) share += shares[m];
      if (share > most) [winner, most] = [ids[corners[n]], share];
    }
    return winner;
  };
  // The other mesh may be of the other side.
  const notes = {
    side: undefined,
    metadata: without(data.metadata ?? [], STRUCTURE),
    warnings: [],
  };
  const moved = <Values>(
    { name, gifti }: VertexMap<Values>,
    values: Values,
  ): VertexMap<Values> => ({
    name,
    values,
    gifti: gifti && { ...gifti, metadata: without(gifti.metadata, STRUCTURE) },
  });
  if (data.kind === 'values') {
    const blank = new Float32Array(count);
    const maps = data.maps.map((map) =>
      moved(
        map,
        blank.map((_, n) => value(map.values, n)),
      ),
    );
    return { ...data, ...notes, maps };
  }
  const blank = new Uint32Array(count);
  const maps = data.maps.map((map) =>
    moved(
      map,
      blank.map((_, n) => label(map.values, n)),
    ),
  );
  return { ...data, ...notes, maps };
}

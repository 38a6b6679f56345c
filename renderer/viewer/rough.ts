import { pixelFor } from '../../core/display/colourmaps.ts';
import { thinned, type Thinned } from '../../core/mesh/thinning.ts';
import { remembered } from '../../core/remembered.ts';
import type { Part } from './content.ts';

const MOST_TRIANGLES = 70_000;
/** Below this a small structure would lose its shape. */
const LEAST_TRIANGLES = 300;

const thinningsOf = remembered<Uint32Array, Map<number, Thinned>>(() => new Map());

function thinningOf({ mesh }: Part, factor: number): Thinned {
  const known = thinningsOf(mesh.triangles);
  const most = Math.max(LEAST_TRIANGLES, mesh.triangles.length / 3 / factor);
  const thinning = known.get(factor) ?? thinned(mesh, most);
  known.set(factor, thinning);
  return thinning;
}

function joined(key: string, parts: Part[], factor: number): Part {
  const thinnings = parts.map((part) => thinningOf(part, factor));
  const total = (list: keyof Thinned): number =>
    thinnings.reduce((sum, each) => sum + each[list].length, 0);
  const [points, pixels] = [new Float32Array(3 * total('kept')), new Int32Array(total('kept'))];
  const triangles = new Uint32Array(total('triangles'));
  let [v, t] = [0, 0];
  parts.forEach(({ mesh, colour, pixels: own }, n) => {
    const pixel = pixelFor(colour);
    for (const corner of thinnings[n].triangles) triangles[t++] = v + corner;
    for (const vertex of thinnings[n].kept) {
      for (let c = 0; c < 3; c++) points[3 * v + c] = mesh.points[3 * vertex + c];
      pixels[v++] = own ? own[vertex] : pixel;
    }
  });
  return { ...parts[0], key, mesh: { points, triangles }, pixels, lines: [] };
}

/** The same picture in a few meshes of few triangles, for while it moves. */
export const roughParts = remembered((parts: Part[]): Part[] => {
  const count = parts.reduce((sum, { mesh }) => sum + mesh.triangles.length / 3, 0);
  const factor = 2 ** Math.max(0, Math.ceil(Math.log2(count / MOST_TRIANGLES)));
  const kindOf = ({ glass, capped, opacity }: Part): string => [glass, capped, opacity].join();
  return [...new Set(parts.map(kindOf))].map((kind) =>
    joined(
      kind,
      parts.filter((part) => kindOf(part) === kind),
      factor,
    ),
  );
});

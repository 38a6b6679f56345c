import { lengthOf } from '../geometry/vectors.ts';
import { counted, rounded } from '../wording.ts';
import { crossingTriangles } from './crossings.ts';
import { faceNormal, solidMeasures } from './measures.ts';
import type { Mesh } from './surface.ts';
import { nextCorner, rimsOf, twinsOf } from './topology.ts';

/** A triangle smaller than this share of the mean has no direction to speak of. */
const LEAST_AREA = 1e-7;

export interface Health {
  vertices: number;
  triangles: number;
  closed: boolean;
  /** The loops of edges that have one triangle. */
  holes: number;
  /** Those with more than two triangles. */
  nonManifoldEdges: number;
  /** Triangles are of one piece if edges join them. */
  pieces: number;
  /** Those that wind against most of their piece. */
  flippedTriangles: number;
  degenerateTriangles: number;
  intersectingTriangles: number;
  areaMm2: number;
  /** Null unless it is closed and wound one way. Below 0 if it is inside out. */
  volumeMm3: number | null;
}

/** Hands one triangle's winding on over each piece, but not over an edge where it would be ambiguous. */
function windingOf(
  { triangles }: Mesh,
  twins: Uint32Array,
): Pick<Health, 'pieces' | 'flippedTriangles'> {
  const senses = new Int8Array(triangles.length / 3);
  let [pieces, flippedTriangles] = [0, 0];
  for (let first = senses.indexOf(0); first >= 0; first = senses.indexOf(0, first), pieces++) {
    for (const seeds = [first]; seeds.length > 0;) {
      const sheet = seeds.splice(-1).filter((face) => !senses[face]);
      let against = 0;
      for (const face of sheet) {
        if ((senses[face] ||= 1) < 0) against++;
        for (let edge = 3 * face; edge < 3 * face + 3; edge++) {
          const twin = twins[edge],
            other = Math.floor(twin / 3);
          if (senses[other]) continue;
          if (twins[twin] !== edge) seeds.push(other);
          else {
            senses[other] = triangles[twin] === triangles[edge] ? -senses[face] : senses[face];
            sheet.push(other);
          }
        }
      }
      flippedTriangles += Math.min(against, sheet.length - against);
    }
  }
  return { pieces, flippedTriangles };
}

function edgeFlaws({ triangles }: Mesh, twins: Uint32Array): { odd: number; crowded: number } {
  const seen = new Uint8Array(twins.length);
  let [odd, crowded] = [0, 0];
  for (let edge = 0; edge < twins.length; edge++) {
    if (triangles[edge] === triangles[nextCorner(edge)]) continue;
    let faces = 0;
    for (let at = edge; !seen[at]; at = twins[at]) faces += seen[at] = 1;
    odd += faces % 2;
    crowded += +(faces > 2);
  }
  return { odd, crowded };
}

export function healthOf(mesh: Mesh): Health {
  const twins = twinsOf(mesh);
  const [{ odd, crowded }, winding] = [edgeFlaws(mesh, twins), windingOf(mesh, twins)];
  const areas = new Float64Array(twins.length / 3).map(
    (_, face) => lengthOf(faceNormal(mesh, 3 * face)) / 2,
  );
  const areaMm2 = areas.reduce((sum, area) => sum + area, 0);
  const closed = areas.length > 0 && odd === 0;
  return {
    vertices: mesh.points.length / 3,
    triangles: areas.length,
    closed,
    holes: closed ? 0 : rimsOf(mesh).length,
    nonManifoldEdges: crowded,
    ...winding,
    degenerateTriangles: areas.filter((area) => area * areas.length <= LEAST_AREA * areaMm2).length,
    intersectingTriangles: crossingTriangles(mesh).length,
    areaMm2,
    volumeMm3: closed && !winding.flippedTriangles ? solidMeasures(mesh).volumeMm3 : null,
  };
}

/** Sentences: its size, whether it is closed, and then each flaw. */
export function healthLines(health: Health): string[] {
  const { triangles, pieces, closed, holes, areaMm2, volumeMm3 } = health;
  const counts: [number, string, string][] = [
    [health.nonManifoldEdges, 'edge', 'Non-manifold, with more than two triangles'],
    [health.flippedTriangles, 'triangle', 'Flipped'],
    [health.degenerateTriangles, 'triangle', 'Degenerate, without area'],
    [health.intersectingTriangles, 'triangle', 'Passing through another'],
  ];
  const flaws = counts.flatMap(([count, thing, flaw]) =>
    count > 0 ? `${flaw}: ${counted(count, thing)}.` : [],
  );
  if (volumeMm3 !== null && volumeMm3 < 0) flaws.push('It is inside out.');
  const holding = volumeMm3 === null ? '' : `, and holds ${rounded(Math.abs(volumeMm3), 1)} mm³`;
  return [
    `${counted(triangles, 'triangle')} in ${counted(pieces, 'piece')}, with an area of ${rounded(areaMm2, 1)} mm².`,
    closed
      ? `It is closed${holding}.`
      : `It is open${holes ? `, with ${counted(holes, 'hole')}` : ''}.`,
    ...(flaws.length > 0
      ? flaws
      : [
          'No edge is non-manifold, and no triangle is flipped, degenerate or passes through another.',
        ]),
  ];
}

import type { Report } from '../../core/api/operation.ts';
import { identifySurface } from '../../core/formats/meshes/identity.ts';
import { AXES } from '../../core/geometry/affine.ts';
import { meshFlaws } from '../../core/mesh/crossings.ts';
import { areaMm2, boxOfMesh } from '../../core/mesh/measures.ts';
import type { StoredMesh } from '../../core/mesh/stored.ts';
import { eulerNumber, rimsOf } from '../../core/mesh/topology.ts';
import { vertexCount, type VertexLabels, type VertexValues } from '../../core/mesh/vertex-data.ts';
import { counted, rounded } from '../../core/wording.ts';
import type { SurfaceSet } from '../files/specs.ts';

export type Facts = { data: object } & Omit<Report, 'warnings'> & Partial<Pick<Report, 'warnings'>>;

export function ofMesh(mesh: StoredMesh, path: string): Facts {
  const { min, max } = boxOfMesh(mesh);
  const { open, intersectingTriangles: crossing } = meshFlaws(mesh);
  const { side = null, state = null, warnings } = identifySurface(mesh, path);
  const data = {
    vertices: vertexCount(mesh),
    triangles: mesh.triangles.length / 3,
    areaMm2: areaMm2(mesh),
    closed: !open,
    rims: open ? rimsOf(mesh).length : 0,
    eulerNumber: eulerNumber(mesh),
    selfIntersecting: crossing > 0,
    intersectingTriangles: crossing,
    side,
    state,
    boundsMm: { min, max },
    warnings: [...(mesh.warnings ?? []), ...warnings],
  };
  const surface = [data.side, data.state].filter(Boolean).join(', ');
  const lines = [
    `Vertices    ${data.vertices}`,
    `Triangles   ${data.triangles}`,
    `Area        ${rounded(data.areaMm2, 2)} mm²`,
    `Closed      ${data.closed ? 'yes' : `no: it is open, with ${counted(data.rims, 'rim')}`}`,
    `Crossings   ${crossing ? `it intersects itself, in ${counted(crossing, 'triangle')}` : 'none'}`,
    `Euler       ${data.eulerNumber}`,
    ...(surface ? [`Surface     ${surface}`] : []),
    ...AXES.map((a) => `${'xyz'[a]} (RAS)     ${rounded(min[a], 2)} to ${rounded(max[a], 2)} mm`),
  ];
  return { data, lines, warnings: warnings.map((text) => `${path}: ${text}`) };
}

function ofVertexData(held: VertexValues | VertexLabels, more: object): Facts {
  const { kind: holds, side = null, maps, warnings = [] } = held;
  const vertices = vertexCount(held);
  return {
    data: { holds, vertices, side, ...more, warnings },
    lines: [
      `Vertices    ${vertices}`,
      `Holds       ${counted(maps.length, 'map')} of ${holds}`,
      `Side        ${side ?? 'unknown'}`,
    ],
  };
}

export function ofValues(held: VertexValues): Facts {
  const maps = held.maps.map(({ name, values }) => {
    const known = values.filter(Number.isFinite);
    const over = (join: (a: number, b: number) => number, count = 1): number | null =>
      known.length > 0 ? known.reduce((a, b) => join(a, b)) / count : null;
    const mean = over((a, b) => a + b, known.length);
    const missing = values.length - known.length;
    return { name, min: over(Math.min), mean, max: over(Math.max), missing };
  });
  const rows = maps.map(({ name, min, mean, max, missing }, n) => [
    String(n + 1),
    name,
    ...[min, mean, max].map((value) => (value === null ? '' : String(+value.toPrecision(5)))),
    String(missing),
  ]);
  const columns = ['Map', 'Name', 'Least', 'Mean', 'Most', 'Missing'];
  return { ...ofVertexData(held, { maps }), table: { columns, rows } };
}

export function ofLabels(held: VertexLabels): Facts {
  const counts = held.maps.map(({ values }) => {
    const byId = new Map<number, number>();
    for (const id of values) byId.set(id, (byId.get(id) ?? 0) + 1);
    return byId;
  });
  const maps = held.maps.map(({ name }, n) => ({ name, unlabelled: counts[n].get(0) ?? 0 }));
  const labels = held.table.labels.map(({ id, name, colour }) => {
    return { id, name, colour, vertices: counts.map((byId) => byId.get(id) ?? 0) };
  });
  const columns = ['Id', 'Name', ...maps.map((_, n) => (maps[1] ? `In map ${n + 1}` : 'Vertices'))];
  const rows = labels.map(({ id, name, vertices }) => [String(id), name, ...vertices.map(String)]);
  return { ...ofVertexData(held, { maps, labels }), table: { columns, rows } };
}

export function ofSpec({ format, surfaces: listed, otherFiles, warnings }: SurfaceSet): Facts {
  const surfaces = listed.map(({ path, side = null, state = null, stateName = null, mesh }) => {
    return { path, side, state, stateName, vertices: mesh ? vertexCount(mesh) : null };
  });
  const rows = surfaces.map(({ path, side, state, stateName, vertices }) => [
    side ?? 'unknown',
    state ?? stateName ?? 'unknown',
    String(vertices ?? 'unread'),
    path,
  ]);
  const others = otherFiles.length > 0 ? ` and ${counted(otherFiles.length, 'other file')}` : '';
  return {
    data: { format, surfaces, otherFiles, warnings },
    lines: [`A ${format} list of ${counted(surfaces.length, 'surface')}${others}.`],
    table: { columns: ['Side', 'State', 'Vertices', 'File'], rows },
  };
}

import { join } from 'node:path';
import { compose, fromRows, IDENTITY, invert, transformPoint } from '../../core/geometry/affine.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import { PointTree } from '../../core/geometry/nearest.ts';
import { moveMesh } from '../../core/mesh/stored.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { eulerNumber, vertexAreasMm2 } from '../../core/mesh/topology.ts';
import { newVolume } from '../../core/volume.ts';
import { readMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVertexData } from '../../main/files/vertex-data.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { crossingsOf } from '../support/brains.ts';
import { earbarJson } from '../support/cli.ts';
import { data } from '../support/places.ts';
import { verticesOf } from '../support/sheets.ts';
import { read } from '../support/volumes.ts';
import { timeMs, type Figure } from './measure.ts';

const DIVISIONS = 7;

/** By area, to the nearest of 28 points in each triangle, which is a little more than to the surface. */
function meanDistanceMm(
  from: Mesh,
  counts: (vertex: number) => boolean,
  { points, triangles }: Mesh,
) {
  const samples: number[] = [];
  for (let t = 0; t < triangles.length; t += 3) {
    for (let i = 0; i < DIVISIONS; i++) {
      for (let j = 0; i + j < DIVISIONS; j++) {
        const [u, v] = [(i + 1 / 3) / DIVISIONS, (j + 1 / 3) / DIVISIONS];
        for (let c = 0; c < 3; c++) {
          const at = (corner: number) => points[3 * triangles[t + corner] + c];
          samples.push(u * at(0) + v * at(1) + (1 - u - v) * at(2));
        }
      }
    }
  }
  const [tree, areas] = [new PointTree(Float64Array.from(samples)), vertexAreasMm2(from)];
  let [sum, area] = [0, 0];
  verticesOf(from).forEach((mm, v) => {
    if (counts(v)) [sum, area] = [sum + areas[v] * tree.distanceTo(...mm), area + areas[v]];
  });
  return sum / area;
}

async function* scored(
  title: string,
  path: string,
  out: string,
  pose = IDENTITY,
): AsyncGenerator<Figure> {
  const hasTargets = pose === IDENTITY;
  const ms = await timeMs(() => earbarJson('surface', 'build', path, '-o', out));
  yield { what: `Build both sides from ${title}`, value: ms / 1000, unit: 's', atMost: 60 };
  const [mask, back, ours] = [await read(data.cortex), invert(pose), [] as Mesh[]];
  for (const side of ['lh', 'rh']) {
    const published = (name: string) =>
      readMesh(ANY_FILE, join(data.nmt, `NMT_v2.0_sym_surfaces/${side}.${name}_surface.rsl.gii`));
    const wall = (await readVertexData(ANY_FILE, join(out, `${side}.medial-wall.label.gii`)))
      .maps[0].values;
    const isCortex = verticesOf(await published('mid')).map(
      (mm) => mask.data[offsetAt(mask.grid, mm)] > 0,
    );
    for (const [state, name, target] of [
      ['white', 'white', 0.2],
      ['pial', 'gray', 0.35],
    ] as const) {
      const built = await readMesh(ANY_FILE, join(out, `${side}.${state}.surf.gii`));
      const [own, theirs] = [
        moveMesh(built, (mm) => transformPoint(back, mm), false),
        await published(name),
      ];
      const bound = { unit: 'mm', atMost: hasTargets ? target : undefined };
      yield {
        what: `  ${side} ${state} to the published one`,
        value: meanDistanceMm(own, (v) => !wall[v], theirs),
        ...bound,
      };
      yield {
        what: '    and back',
        value: meanDistanceMm(theirs, (v) => isCortex[v], own),
        ...bound,
      };
      ours.push(built);
    }
    yield {
      what: `  ${side} Euler number`,
      value: eulerNumber(ours.at(-1)!),
      unit: '',
      atLeast: 2,
      atMost: 2,
    };
  }
  yield {
    what: '  triangles of the four surfaces that cross',
    value: crossingsOf(...ours),
    unit: '',
    atMost: 0,
  };
}

export async function* cortex(folder: string): AsyncGenerator<Figure> {
  yield* scored("NMT v2's segmentation at 0.25 mm", data.tissues, join(folder, 'fine'));

  const { grid, data: five } = await read(
    join(data.nmt, 'NMT_v2.0_sym_05mm/NMT_v2.0_sym_05mm_segmentation.nii.gz'),
  );
  const [cos, sin] = [Math.cos(0.3), Math.sin(0.3)];
  const pose = compose(
    fromRows([
      [cos, -sin, 0, 17],
      [sin, cos, 0, -30],
      [0, 0, 1, 9],
    ]),
    fromRows([
      [1, 0, 0, 0],
      [0, cos, -sin, 0],
      [0, sin, cos, 0],
    ]),
  );
  const [path, three] = [
    join(folder, 'plain.nii'),
    Uint8Array.from(five, (id) => [0, 1, 2, 2, 3, 0][id]),
  ];
  await writeVolume(path, newVolume({ ...grid, affine: compose(pose, grid.affine) }, three));
  yield* scored('three classes at 0.5 mm, turned and shifted', path, join(folder, 'plain'), pose);
}

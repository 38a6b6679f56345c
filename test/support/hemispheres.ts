import { join, resolve } from 'node:path';
import { perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { corticalMesh } from '../../core/mesh/stored.ts';
import type { Mesh } from '../../core/mesh/surface.ts';
import { readMesh, writeMesh } from '../../main/files/meshes.ts';
import { ANY_FILE } from '../../main/files/scope.ts';
import { readVertexData, writeVertexData } from '../../main/files/vertex-data.ts';
import { runOnFiles } from '../../main/jobs/on-files.ts';
import { newControl } from '../../native/control.ts';
import { data } from './places.ts';
import { globeMesh } from './sheets.ts';

export const nmtSurface = (name: string) => join(data.nmt, `NMT_v2.0_sym_surfaces/${name}.rsl.gii`);
export const yerkesSurface = (name: string) =>
  join(data.folder, `yerkes19/MacaqueYerkes19.L.${name}.32k_fs_LR.surf.gii`);

/** A pattern of folds on the unit sphere, with no symmetry. */
export const foldsAt = ([x, y, z]: Vec3) =>
  Math.sin(7 * y + 2 * z + 1) * Math.cos(4 * z - 3 * x) + 0.7 * Math.sin(5 * x + 6 * z * y + 2);

export const rewind = (triangles: Uint32Array) =>
  triangles.map((_, n) => triangles[n + [0, 1, -1][n % 3]]);

export function moved({ points, triangles }: Mesh, move: (at: Vec3) => number[]): Mesh {
  const all = points.slice();
  for (let n = 0; n < all.length; n += 3) all.set(move([all[n], all[n + 1], all[n + 2]]), n);
  return { points: all, triangles };
}

export const mirrorOf = (mesh: Mesh): Mesh => ({
  points: moved(mesh, ([x, y, z]) => [-x, y, z]).points,
  triangles: rewind(mesh.triangles),
});

/** Where a direction lies on a folded left hemisphere of a macaque's size, with a flat medial face. */
export function onHemisphere(direction: Vec3): Vec3 {
  const radius = 1 + 0.1 * foldsAt(direction);
  const [x, y, z] = perAxis((a) => radius * direction[a] * [20, 34, 19][a]);
  return [-3 * Math.log1p(Math.exp((6 - x) / 3)), y + 10, z + 15];
}

export const hemisphere = (divisions = 16) => globeMesh(divisions, onHemisphere);

/** Files in a folder, and the surface operations on them. */
export function workshop(folder: string) {
  const path = (name: string) => resolve(folder, name);
  const paths = (names) =>
    Object.fromEntries(
      Object.entries<string | string[]>(names).map(([key, name]) => [
        key,
        Array.isArray(name) ? name.map(path) : path(name),
      ]),
    );
  return {
    path,
    mesh: (name: string) => readMesh(ANY_FILE, path(name)),
    data: (name: string) => readVertexData(ANY_FILE, path(name)),
    putMesh: (name: string, mesh: Mesh, state?, side?) =>
      writeMesh(path(name), corticalMesh(mesh, state, side)),
    putData: (name: string, value) => writeVertexData(path(name), value),
    run(command: string, inputs, out: string, parameters = {}, extras = {}) {
      const files = { inputs: paths(inputs), outputs: paths({ out }), extras: paths(extras) };
      const run = { operation: `surface.${command}`, parameters, tables: [], allLevels: false };
      return runOnFiles({ ...run, ...files }, { control: newControl(), threads: 1 });
    },
  };
}

import type { Mesh } from './surface.ts';

/** Several meshes as one, and the way back from its points. */
export function joined(meshes: Mesh[]): Mesh & { parts(points: Float32Array): Mesh[] } {
  const [points, triangles] = [meshes.map((m) => m.points), meshes.map((m) => m.triangles)];
  const startOf = (all: ArrayLike<number>[], n: number): number =>
    all.slice(0, n).reduce((sum, { length }) => sum + length, 0);
  const whole = {
    points: new Float32Array(startOf(points, meshes.length)),
    triangles: new Uint32Array(startOf(triangles, meshes.length)),
  };
  meshes.forEach((mesh, n) => {
    const first = startOf(points, n);
    whole.points.set(mesh.points, first);
    whole.triangles.set(
      mesh.triangles.map((v) => v + first / 3),
      startOf(triangles, n),
    );
  });
  const parts = (all: Float32Array): Mesh[] =>
    triangles.map((own, n) => ({
      points: all.slice(startOf(points, n), startOf(points, n + 1)),
      triangles: own,
    }));
  return { ...whole, parts };
}

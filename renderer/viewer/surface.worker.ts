import type { Mask } from '../../core/mesh/mask.ts';
import { surfaceOf, vertexNormals } from '../../core/mesh/surface.ts';

addEventListener('message', ({ data }: MessageEvent<Mask>) => {
  const mesh = surfaceOf(data);
  postMessage({ ...mesh, normals: vertexNormals(mesh) });
});

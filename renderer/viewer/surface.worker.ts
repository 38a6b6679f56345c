import type { Mask } from '../../core/mesh/mask.ts';
import { vertexNormals } from '../../core/mesh/normals.ts';
import { surfaceOf } from '../../core/mesh/surface.ts';

addEventListener('message', ({ data }: MessageEvent<Mask>) => {
  const mesh = surfaceOf(data);
  postMessage({ ...mesh, normals: vertexNormals(mesh) });
});

import { surfaceIso } from './iso.ts';
import { labelsMesh } from './mesh.ts';
import { labelsMeshes, labelsScene } from './meshes.ts';

export const MESHING = [labelsMesh, labelsMeshes, labelsScene, surfaceIso];

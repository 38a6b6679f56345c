import type { Vec3 } from '../geometry/affine.ts';
import { voxelCount } from '../geometry/grid.ts';
import type { Atlas } from '../labels/atlas.ts';
import type { LabelTable } from '../labels/table.ts';
import { newHeader, newVolume, type Volume } from '../volume.ts';
import { demoGrid, newCanvas, paint, unfold, type Canvas } from './canvas.ts';
import { paintCerebrum, paintVentricles } from './cerebrum.ts';
import { paintAirways, paintEye, paintFlesh } from './face.ts';
import { paintBrainstem, paintCerebellum } from './hindbrain.ts';
import { MARKER, TISSUE_TABLE } from './materials.ts';
import { addNoise } from './noise.ts';
import { paintNuclei } from './nuclei.ts';
import { REGION_TABLE } from './regions.ts';
import { capsule } from './shapes.ts';
import { paintCranialCavity, paintSkull } from './skull.ts';
import { paintVessels } from './vessels.ts';

export { TISSUE } from './materials.ts';
export { PUTAMEN } from './nuclei.ts';
export { REGION } from './regions.ts';

export const DEMO_DESCRIPTION = 'Earbar synthetic demo';

/** The centre of the capsule on the left of the scalp, which shows whether a view is flipped. */
export const MARKER_MM: Vec3 = [-36.5, 9, 29];

export interface DemoHead {
  t1: Volume;
  t2: Volume;
  ct: Volume;
  tissue: Atlas;
  atlas: Atlas;
}

const PAINTING_ORDER = [
  paintFlesh,
  paintSkull,
  paintEye,
  paintAirways,
  paintCranialCavity,
  paintCerebrum,
  paintCerebellum,
  paintBrainstem,
  paintNuclei,
  paintVentricles,
  paintVessels,
];

const IMAGES = ['t1', 't2', 'ct'] as const;

function paintMarker(canvas: Canvas): void {
  const [x, y, z] = MARKER_MM;
  paint(canvas, capsule([-x, y - 3, z], [-x, y + 3, z], 2), MARKER);
}

function mirroredAtlas(half: Uint8Array, table: LabelTable): Atlas {
  const grid = demoGrid();
  const ids = new Uint8Array(voxelCount(grid));
  unfold(half, ids, 'right');
  unfold(half, ids, 'left');
  const labels = table.labels.map((label) => ({ ...label }));
  return { grid, header: newHeader(grid, DEMO_DESCRIPTION), ids, table: { ...table, labels } };
}

/** A made-up macaque head, the same at every call, with its origin at ear-bar zero. */
export function demoHead(): DemoHead {
  const grid = demoGrid();
  const canvas = newCanvas();
  for (const paintPart of PAINTING_ORDER) paintPart(canvas);
  const tissue = mirroredAtlas(canvas.tissue, TISSUE_TABLE);
  const atlas = mirroredAtlas(canvas.regions, REGION_TABLE);

  const images = IMAGES.map(() => new Int16Array(voxelCount(grid)));
  IMAGES.forEach((name, n) => unfold(canvas[name], images[n], 'right'));
  paintMarker(canvas);
  IMAGES.forEach((name, n) => unfold(canvas[name], images[n], 'left'));
  addNoise(images[0], 13, 0, 0x1f123bb5);
  addNoise(images[1], 15, 0, 0x159a55e5);
  addNoise(images[2], 5, -1024, 0x05491333);

  const [t1, t2, ct] = images.map((data) =>
    newVolume(grid, data, newHeader(grid, DEMO_DESCRIPTION)),
  );
  return { t1, t2, ct, tissue, atlas };
}

// The phantom head of plans.ts, with a scan, as a sheet needs it.
import { join } from 'node:path';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { voxelCount } from '../../core/geometry/grid.ts';
import { mergeLabels } from '../../core/labels/table.ts';
import { vertexValues } from '../../core/mesh/vertex-data.ts';
import { poseFrom } from '../../core/transform/pose.ts';
import { newVolume } from '../../core/volume.ts';
import { writeAtlas } from '../../main/files/atlases.ts';
import { writeMesh } from '../../main/files/meshes.ts';
import { writeVertexData } from '../../main/files/vertex-data.ts';
import { writeVolume } from '../../main/files/volumes.ts';
import { centresOf, storedAs, type ORDERS } from './grids.ts';
import { LABEL, labelSource, phantomHead, phantomPlan, SOURCE } from './plans.ts';
import { SKULL, TARGET_MM, trajectoryTo } from './plans.ts';

export const LEFT_PUTAMEN = { label: LABEL.putamen, side: 'left', point: 'centre' } as const;

const HEADS = new Map<string, ReturnType<typeof phantomHead>>();

/** The scan is brighter with each label's id, and on the left. */
export function phantomStudy(fields: Parameters<typeof phantomPlan>[0] = {}, options = {}) {
  const key = JSON.stringify(options);
  if (!HEADS.has(key)) HEADS.set(key, phantomHead(options));
  const { atlas, skull } = HEADS.get(key)!;
  const { dims, affine: m } = atlas.grid;
  const data = new Int16Array(voxelCount(atlas.grid));
  for (let k = 0, n = 0; k < dims[2]; k++)
    for (let j = 0; j < dims[1]; j++)
      for (let i = 0; i < dims[0]; i++, n++)
        data[n] = 400 + 30 * atlas.ids[n] - 4 * (m[0] * i + m[4] * j + m[8] * k + m[12]);
  return {
    plan: phantomPlan(fields, options.pose),
    anatomy: { skull, labels: new Map([[SOURCE.atlas, { ...atlas, notice: '' }]]) },
    scan: { ...newVolume(atlas.grid, data), name: 'T1' },
    stale: [] as string[],
    doubts: [] as string[],
  };
}

/** The same upright study, with the voxels of its scan and its atlas in another order. */
export function storedIn(order: (typeof ORDERS)[0], study: ReturnType<typeof phantomStudy>) {
  const [{ scan }, atlas] = [study, study.anatomy.labels.get(SOURCE.atlas)!];
  const [nx, ny] = scan.grid.dims;
  const grid = storedAs(order, scan.grid.dims, [1, 1, 1], scan.grid.affine.slice(12));
  const steps = order.axes.map((axis, a) => order.signs[a] * [1, nx, nx * ny][axis]);
  const first = steps.reduce((sum, step, a) => sum - Math.min(0, step) * (grid.dims[a] - 1), 0);
  const [data, ids] = [scan.data.slice(), atlas.ids.slice()];
  for (let k = 0, n = 0; k < grid.dims[2]; k++)
    for (let j = 0; j < grid.dims[1]; j++)
      for (let i = 0; i < grid.dims[0]; i++, n++) {
        const from = first + i * steps[0] + j * steps[1] + k * steps[2];
        data[n] = scan.data[from];
        ids[n] = atlas.ids[from];
      }
  const labels = new Map([[SOURCE.atlas, labelSource({ ...atlas, grid, ids })]]);
  return { ...study, scan: { ...scan, grid, data }, anatomy: { ...study.anatomy, labels } };
}

/** Every part that a sheet can have. */
export const FULL = {
  trajectories: [
    trajectoryTo(TARGET_MM, {
      structure: LEFT_PUTAMEN,
      approach: { tiltDeg: 10.7, swivelDeg: 271 },
      probe: { contacts: 16, firstContactMm: 0.3, contactPitchMm: 0.75, diameterMm: 0.4 },
      craniotomyDiameterMm: 12,
      notes: 'Advance slowly below the caudate.',
    }),
    trajectoryTo([3, 4, 13], { id: 't2', name: 'Thalamus', approach: { entryMm: [14, 0, 41] } }),
  ],
  chambers: [{ trajectory: 't1', turnDeg: 15 }],
  screws: [
    { id: 's1', name: 'Front', atMm: [10, 28, 37] },
    { id: 's2', name: 'Back', atMm: [-8, -8, 38] },
  ],
};

/** Far more of everything than a page holds, in wide letters. */
export function crowdedStudy(warnings: number) {
  const long = (word: string) => `${word} `.repeat(40);
  const [first, ...others] = Array.from({ length: 14 }, (_, n) =>
    trajectoryTo([-12 + 0.3 * n, 15, 2], {
      ...{ id: `t${n + 1}`, name: `${n + 1} ${long('WOMBAT')}`, structure: LEFT_PUTAMEN },
      approach: { tiltDeg: 21, swivelDeg: 90 + n },
      probe: { contacts: 384, contactPitchMm: 0.1 },
      ...{ craniotomyDiameterMm: 8, notes: long('MEMORANDUM') },
    }),
  );
  const study = phantomStudy({
    ...{ name: long('Plan'), animal: long('Mmm'), arm: { name: long('Arm'), vernierMm: 0.01 } },
    skull: {
      outer: SOURCE.outer,
      inner: SOURCE.inner,
      thickness: SOURCE.thickness,
      estimate: true,
    },
    trajectories: [first, ...others],
    chambers: FULL.chambers,
    screws: others.map((_, n) => ({ id: `s${n}`, name: long('W'), atMm: [16, 2 * n, 40] })),
    errors: { trials: 100 },
  });
  const atlas = study.anatomy.labels.get(SOURCE.atlas)!;
  const layers = centresOf(atlas.grid).map(([, , z]) => 100 + Math.ceil(z));
  const named = [...new Set(layers)].map((id) => ({ id, name: `${id} ${long('Lamina')}` }));
  const ids = atlas.ids.map((id, n) => (id > LABEL.cortex ? id : layers[n]));
  const layered = labelSource({ ...atlas, ids, table: mergeLabels(atlas.table, named) });
  study.anatomy.labels.set(SOURCE.atlas, { ...layered, notice: '' });
  study.stale = ['The atlas has been edited since the plan was checked. Update the plan.'];
  study.doubts = Array.from(
    { length: warnings },
    (_, n) => `Doubt ${n}: ${'WIDE word '.repeat(n % 9)}`,
  );
  return study;
}

/** Every printed number of a sheet, by its name. */
export function figuresIn(html: string) {
  const found: Record<string, number[]> = {};
  for (const [, name, value] of html.matchAll(/data-figure="([^"]+)"\s+data-value="([^"]+)"/g))
    (found[name] ??= []).push(Number(value));
  return found;
}

/** Writes the phantom's scan, atlas and skull into a folder, and gives the start of a plan file for them. */
export async function phantomFiles(folder: string, pose = IDENTITY) {
  const { plan, scan, anatomy } = phantomStudy({}, { pose, divisions: 16 });
  const skull = { outer: 'outer.gii', inner: 'inner.gii', thickness: 'thickness.shape.gii' };
  await Promise.all([
    writeVolume(join(folder, 'T1.nii'), scan),
    writeAtlas(join(folder, 'atlas.nii'), anatomy.labels.get(SOURCE.atlas)!, false),
    writeMesh(join(folder, skull.outer), anatomy.skull.outer),
    writeMesh(join(folder, skull.inner), anatomy.skull.inner),
    writeVertexData(join(folder, skull.thickness), vertexValues('mm', anatomy.skull.thicknessMm)),
  ]);
  const { landmarks } = plan;
  return {
    animal: 'M1',
    scan: 'T1.nii',
    atlas: 'atlas.nii',
    skull,
    landmarks,
    errors: { trials: 100 },
  };
}

/** A head that lies turned and shifted in its scan. */
export const ASKEW = poseFrom({ shiftMm: [7, -12, 30], turnDegrees: [14, -6, 9] }, [0, 0, 0]);

/** How far a line from inside the phantom's skull runs to its sphere of that radius. */
export function toSphere(fromMm: number[], way: number[], radiusMm: number) {
  const off = fromMm.map((mm, axis) => mm - SKULL.centreMm[axis]);
  const along = off.reduce((sum, mm, axis) => sum + mm * way[axis], 0);
  return Math.sqrt(along ** 2 - Math.hypot(...off) ** 2 + radiusMm ** 2) - along;
}

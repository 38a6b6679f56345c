// The phantom head of plans.ts, with a scan, as a sheet needs it.
import { voxelCount } from '../../core/geometry/grid.ts';
import { mergeLabels } from '../../core/labels/table.ts';
import { newVolume } from '../../core/volume.ts';
import { centresOf } from './grids.ts';
import { LABEL, labelSource, phantomHead, phantomPlan, SOURCE } from './plans.ts';
import { TARGET_MM, trajectoryTo } from './plans.ts';

export const LEFT_PUTAMEN = { label: LABEL.putamen, side: 'left', point: 'centre' } as const;

/** The scan is brighter with each label's id, and on the left. */
export function phantomStudy(fields: Parameters<typeof phantomPlan>[0] = {}, options = {}) {
  const { atlas, skull } = phantomHead(options);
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

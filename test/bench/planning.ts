import { join } from 'node:path';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { IDENTITY } from '../../core/geometry/affine.ts';
import { assess } from '../../core/planning/assess.ts';
import { chanceOf } from '../../core/planning/chance.ts';
import { entryMap } from '../../core/planning/entry-map.ts';
import { proposalFrom } from '../../core/planning/frames.ts';
import { suggestHazards } from '../../core/planning/hazards.ts';
import { targetIn } from '../../core/planning/targets.ts';
import { data } from '../support/places.ts';
import { labelSource, phantomPlan, trajectoryTo } from '../support/plans.ts';
import { globeMesh } from '../support/sheets.ts';
import { readAtlas } from '../support/volumes.ts';
import { median, percentile, repeat, timeMs, type Figure } from './measure.ts';

const [PUTAMEN, AMYGDALA, MOTOR_CORTEX] = [48, 16, 79];

/** Two ellipsoids around NMT's brain, of 360,000 vertices each. */
function fineSkull() {
  const [outer, inner] = [2, 0].map((mm) =>
    globeMesh(300, ([x, y, z]) => [(33 + mm) * x, 8 + (42 + mm) * y, 15 + (26 + mm) * z]),
  );
  const thicknessMm = new Float32Array(outer.points.length / 3).fill(2);
  return { outer, inner, thicknessMm, whole: null };
}

export async function* planning(): AsyncGenerator<Figure> {
  const ventricles = join(
    data.nmt,
    'NMT_v2.0_sym/supplemental_masks/NMT_v2.0_sym_ventricles.nii.gz',
  );
  const files = Object.entries({
    SARM: data.sarm,
    CHARM: data.charm,
    Tissues: data.tissues,
    Ventricles: ventricles,
  });
  const layers = await repeat(4, async (n) =>
    labelSource((await readAtlas(files[n][1])).atlas, files[n][0]),
  );
  const anatomy = { skull: fineSkull(), labels: new Map(layers.map((layer, n) => [n, layer])) };
  const hazards = [
    ...suggestHazards(anatomy.labels),
    { kind: 'other', layer: 0, label: AMYGDALA },
    { kind: 'other', layer: 1, label: MOTOR_CORTEX },
  ] as const;
  const others = [-20, -5, 8, 14].map((ml) => trajectoryTo([ml, ml / 2, 12], { id: `${ml}` }));
  const base = phantomPlan({
    atlas: 0,
    landmarks: {},
    proposal: proposalFrom(IDENTITY, null),
    hazards: [...hazards],
  });
  const structure = { label: PUTAMEN, side: 'left', point: 'deepest' } as const;
  let targetMm: Vec3;
  const value = await timeMs(() => (targetMm = targetIn(base, layers[0], structure, 'deepest')));
  yield { what: "The left putamen's deepest point at 0.25 mm", value, unit: 'ms' };

  function dragged(frame: number) {
    const approach = { tiltDeg: frame / 5, swivelDeg: (7 * frame) % 360 };
    const trajectory = trajectoryTo(targetMm, { approach, structure, probe: { contacts: 32 } });
    return [{ ...base, trajectories: [trajectory, ...others] }, anatomy, trajectory] as const;
  }
  const [cold, ...frames] = await repeat(301, (n) => timeMs(() => assess(...dragged(n))));
  const what = `Dragging 1 of 5 trajectories past ${hazards.length} hazards, median`;
  yield { what, value: median(frames), unit: 'ms', atMost: 16 };
  yield { what: '  99th percentile', value: percentile(frames, 0.99), unit: 'ms', atMost: 16 };
  yield { what: '  the first readout on a new skull and labels', value: cold, unit: 'ms' };
  const chances = await repeat(9, (n) => timeMs(() => chanceOf(...dragged(n))));
  yield { what: 'The chance of a hit', value: median(chances), unit: 'ms' };
  const maps = await repeat(3, (n) => timeMs(() => entryMap(...dragged(n))));
  yield {
    what: 'The entry map on 360,000 vertices',
    value: median(maps) / 1000,
    unit: 's',
    atMost: 2,
  };
}

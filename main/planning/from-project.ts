import type { Database } from 'better-sqlite3';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf } from '../../core/labels/census.ts';
import { labelSources, staleness } from '../../core/planning/basis.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { LabelSource, SkullSource } from '../../core/planning/readouts.ts';
import type { Study } from '../../core/planning/study.ts';
import { Problem } from '../../core/problem.ts';
import { newVolume } from '../../core/volume.ts';
import { listed } from '../../core/wording.ts';
import { readAlignments } from '../project/alignments.ts';
import { unpackLayer } from '../project/exporting.ts';
import { readLayers, readPacked } from '../project/layers.ts';
import type { PackedLayer } from '../project/packing.ts';
import { floatsOf, meshOf, type PackedPiece } from '../project/piece-packing.ts';
import { presentPieces, readPiece } from '../project/pieces.ts';
import { readPlans } from '../project/plans.ts';

/** Labels with all that it takes to write them again. `notice` is their terms of use. */
export type WholeLabels = Atlas & LabelSource & { notice: string };

export interface WholeStudy extends Study {
  anatomy: { skull: SkullSource | null; labels: Map<number, WholeLabels> };
}

/** A plan and its sources as they are stored, which is how they travel to a worker. */
export interface PackedStudy {
  plan: Plan;
  scan: PackedLayer;
  labels: Map<number, PackedLayer>;
  pieces: Map<number, PackedPiece>;
  present: number[];
  alignments: { id: number; setup: { scan: number } }[];
}

/** By its id or its name. A project's only plan needs neither. */
export function planIn(db: Database, wanted?: string): Plan {
  const plans = readPlans(db);
  const named = plans.filter(({ name }) => wanted === undefined || name === wanted);
  const found = plans.find(({ id }) => id === wanted) ?? (named.length === 1 && named[0]);
  if (found) return found;
  if (plans.length === 0)
    throw new Problem('The project has no plan.', 'Make one in the Plan workspace.');
  const names = plans.map(({ id, name }) => `"${named.length > 1 && wanted ? id : name}"`);
  throw new Problem(
    named.length > 1 ? `It has ${named.length} such plans.` : `It has no plan "${wanted}".`,
    `Give --name with one of ${listed(names, 20)}.`,
  );
}

export function packStudy(db: Database, plan: Plan): PackedStudy {
  const present = [...readLayers(db), ...presentPieces(db)].map(({ id }) => id);
  const { outer, inner, thickness, whole } = plan.skull ?? {};
  const pieces = present.filter((id) => [outer, inner, thickness, whole].includes(id));
  const labels = labelSources(plan).filter((id) => present.includes(id));
  return {
    plan,
    scan: readPacked(db, plan.scan, 'stored'),
    labels: new Map(labels.map((id) => [id, readPacked(db, id)])),
    pieces: new Map(pieces.map((id) => [id, readPiece(db, id)])),
    present,
    alignments: readAlignments(db).map(({ id, setup }) => ({ id, setup })),
  };
}

function skullIn({ plan: { skull }, pieces }: PackedStudy): SkullSource | null {
  const [outer, inner, whole] = [skull?.outer, skull?.inner, skull?.whole].map((id) => {
    const frames = pieces.get(id ?? 0)?.frames;
    return frames ? meshOf(frames) : null;
  });
  const thickness = pieces.get(skull?.thickness ?? 0)?.frames[0];
  if (!outer || !inner || !thickness) return null;
  return { outer, inner, whole, thicknessMm: floatsOf(thickness) };
}

export function unpackStudy(packed: PackedStudy): WholeStudy {
  const { plan, present, alignments } = packed;
  const labels = new Map<number, WholeLabels>();
  for (const [id, each] of packed.labels) {
    const [atlas, { layer }] = [unpackLayer(each), each];
    if (!('ids' in atlas) || layer.kind !== 'labels') continue;
    const { name, notice } = layer;
    labels.set(id, { ...atlas, name, notice, census: censusOf(atlas.grid, atlas.ids) });
  }
  const [scan, { name, warnings }] = [unpackLayer(packed.scan), packed.scan.layer];
  const anatomy = { skull: skullIn(packed), labels };
  return {
    plan,
    anatomy,
    scan: { ...('ids' in scan ? newVolume(scan.grid, scan.ids, scan.header) : scan), name },
    stale: staleness(plan, anatomy, (id) => present.includes(id), alignments),
    doubts: warnings.map((text) => `${name}: ${text}`),
  };
}

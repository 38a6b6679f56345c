import { labelCalled } from '../../core/planning/file/naming.ts';
import { atlasIn, inField, resolved } from '../../core/planning/file/resolving.ts';
import type { PlanFile } from '../../core/planning/file/schema.ts';
import { suggestHazards } from '../../core/planning/hazards.ts';
import type { Hazard, Plan } from '../../core/planning/plan.ts';
import { Problem } from '../../core/problem.ts';
import { stemOf } from '../../core/project/naming.ts';
import { framedPlan } from './framing.ts';
import type { WholeStudy } from './from-project.ts';
import { skullFor } from './skulls.ts';
import type { Sources } from './sources.ts';

/** A file that comes without a structure or a kind gives its vessels and ventricles, or else all it has. */
async function hazardsOf(
  sources: Sources,
  plan: Plan,
  given: PlanFile['hazards'],
): Promise<Hazard[]> {
  const { labels } = sources;
  if (!given) return suggestHazards(labels);
  const all: Hazard[] = [];
  for (const [n, { file, structure, kind, ...reading }] of given.entries()) {
    const field = `hazards[${n}]`;
    const layer = file ? await sources.layer(field, { file, ...reading }) : (plan.atlas ?? 0);
    const source = inField(field, () =>
      atlasIn({ ...plan, atlas: layer }, { skull: null, labels }),
    );
    const suggested = suggestHazards(new Map([[layer, source]]));
    const ids = structure
      ? [inField(field, () => labelCalled(source, structure))]
      : [...source.census.keys()].sort((a, b) => a - b);
    if (ids.length === 0)
      throw new Problem(`${field}: ${source.name} is empty.`, 'Check the file.');
    const named = ids.map((label) => {
      const known = suggested.find((each) => each.label === label)?.kind;
      return { kind: kind ?? known ?? 'other', layer, label };
    });
    all.push(...(structure || kind || suggested.length === 0 ? named : suggested));
  }
  return all;
}

/** Reads all that a plan file names, and places its trajectories. */
export async function studyOfFile(
  sources: Sources,
  file: PlanFile,
  name: string,
): Promise<WholeStudy> {
  const { plan: framed, scan } = await framedPlan(sources, file, name);
  const labels = typeof file.atlas === 'string' ? { file: file.atlas } : file.atlas;
  const atlas = labels ? await sources.layer('atlas', labels) : null;
  const hazards = await hazardsOf(sources, { ...framed, atlas }, file.hazards);
  const skull = file.skull && (await skullFor(sources, file.skull, scan));
  const anatomy = { skull: skull?.source ?? null, labels: sources.labels };
  return {
    plan: resolved({ ...framed, atlas, hazards, skull: skull?.ids ?? null }, anatomy, file),
    anatomy,
    scan: { ...scan.value, name: stemOf(scan.name) },
    stale: file.stale,
    doubts: [...new Set([...file.warnings, ...sources.doubts])],
  };
}

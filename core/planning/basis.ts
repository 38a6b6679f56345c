import { markOfVoxels, type Census } from '../labels/census.ts';
import type { LabelTable } from '../labels/table.ts';
import type { Plan } from './plan.ts';
import type { Anatomy } from './readouts.ts';

/** It changes with any voxel's label and with the hierarchy, and comes back with an undo. */
function markOf(census: Census, { labels }: LabelTable): number {
  const terms = labels.map(({ id, parent }) => Math.imul(Math.imul(id, 0x2c1b3c6d), parent));
  return terms.reduce((sum, term) => (sum + term) | 0, markOfVoxels(census));
}

/** The label layers that a plan rests on. */
export function labelSources({ atlas, hazards, skull }: Plan): number[] {
  const ids = [atlas, ...hazards.map(({ layer }) => layer), skull?.bone];
  return [...new Set(ids.filter((id) => typeof id === 'number'))];
}

/** The plan on the layers that have taken the place of its own. Its basis tells whether they differ. */
export function onHeirs(plan: Plan, heirs: ReadonlyMap<number, { id: number }>): Plan {
  const heir = <Id extends number | null>(id: Id): Id => (heirs.get(id ?? 0)?.id ?? id) as Id;
  return {
    ...{ ...plan, version: plan.version + 1, scan: heir(plan.scan), atlas: heir(plan.atlas) },
    skull: plan.skull && { ...plan.skull, bone: heir(plan.skull.bone) },
    basis: plan.basis.map((each) => ({ ...each, source: heir(each.source) })),
    hazards: plan.hazards.map((each) => ({ ...each, layer: heir(each.layer) })),
  };
}

/** Notes the layers that are new to the plan, and afresh those that `renew` picks. */
export function basisOf(
  plan: Plan,
  { labels }: Anatomy,
  renew: (source: number) => boolean,
): Plan['basis'] {
  return labelSources(plan).flatMap((source) => {
    const [known, now] = [plan.basis.find((each) => each.source === source), labels.get(source)];
    if (!now || (known && !renew(source))) return known ?? [];
    return { source, name: now.name, mark: markOf(now.census, now.table) };
  });
}

/** Why a plan is stale, with the remedy. `isPresent` answers for layers and pieces, and `alignments` are the project's. */
export function staleness(
  plan: Plan,
  { labels }: Anatomy,
  isPresent: (source: number) => boolean,
  alignments: readonly { id: number; setup: { scan: number } }[],
): string[] {
  const { skull, proposal, scan } = plan;
  const edited = plan.basis.flatMap(({ source, name, mark }) => {
    const now = labels.get(source);
    if (!isPresent(source))
      return `${name} has been removed. Choose another layer, or update the plan.`;
    if (!now || markOf(now.census, now.table) === mark) return [];
    return source === skull?.bone
      ? `${now.name} has been edited since the skull was made. Rebuild the skull.`
      : `${now.name} has been edited since the plan was checked. Update the plan.`;
  });
  const used = proposal?.alignment ?? null;
  const latest = alignments.findLast(({ setup }) => setup.scan === scan)?.id;
  return [
    !isPresent(scan) && "The plan's scan has been removed. Undo that, or start a new plan.",
    skull &&
      ![skull.outer, skull.inner, skull.thickness].every(isPresent) &&
      'The skull has been removed or replaced. Make it again.',
    used !== null &&
      used !== latest &&
      'The alignment that the frame was proposed from has been removed or redone. Propose it again.',
    ...edited,
  ].filter((reason) => typeof reason === 'string');
}

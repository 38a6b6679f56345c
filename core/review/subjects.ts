import { hashOf } from '../hash.ts';
import { countTogether, type Census } from '../labels/census.ts';
import { childrenById, depthFirst } from '../labels/hierarchy.ts';
import { labelsById, type Label, type LabelTable } from '../labels/table.ts';
import type { Plan, Trajectory } from '../planning/plan.ts';
import type { LabelLayer } from '../project/layer.ts';
import { remembered } from '../remembered.ts';
import { MOST_LETTERS, type Subject } from './remark.ts';

/** What remarks are about, as it is now. */
export interface Contents {
  layers: readonly LabelLayer[];
  plans: readonly Plan[];
  /** Null while the voxels are still on their way. */
  censusOf: (layer: LabelLayer) => Census | null;
}

/** A structure or a trajectory that the project has. */
export interface Item {
  subject: Subject;
  /** The name of its layer or plan. */
  within: string;
  colour: string;
  /** It changes with the content, and comes back with an undo. Null if that is not yet known. */
  mark: () => string | null;
}

const [labelsOf, childrenOf] = [remembered(labelsById), remembered(childrenById)];

function withParts(table: LabelTable, id: number): number[] {
  return [id, ...(childrenOf(table).get(id) ?? []).flatMap((part) => withParts(table, part.id))];
}

function structureItem({ censusOf }: Contents, layer: LabelLayer, label: Label): Item {
  const name = label.name.slice(0, MOST_LETTERS.name);
  return {
    subject: { kind: 'structure', layer: layer.id, label: label.id, name },
    within: layer.name,
    colour: label.colour,
    mark() {
      const census = censusOf(layer);
      const count = census && countTogether(census, withParts(layer.table, label.id));
      return census && `${count?.voxels ?? 0} ${count?.mark ?? 0}`;
    },
  };
}

/** A plan that has been stored and read again may have its fields in another order. */
const inOrder = (_: string, value: unknown): unknown =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Of all that decides its line, its hardware and its readings. Names, notes and colours do not. */
export function trajectoryMark(plan: Plan, trajectory: Trajectory): string {
  const { id, targetMm, structure, approach, probe, craniotomyDiameterMm } = trajectory;
  const { scan, skull, landmarks, proposal, space, touchedAt, arm } = plan;
  const chamber = plan.chambers.find((each) => each.trajectory === id);
  const touched = plan.fiducials.flatMap(({ atMm, reading }) => (reading ? { atMm, reading } : []));
  const content = [
    [targetMm, structure?.label, structure?.side, approach, probe, craniotomyDiameterMm],
    chamber && { ...chamber, profile: { ...chamber.profile, checked: null } },
    [scan, skull?.outer, skull?.inner, landmarks, proposal?.rigid, proposal?.acMm, space],
    [touched, touched.length > 0 && touchedAt, { ...arm, name: null, checked: null }],
  ];
  return hashOf(JSON.stringify(content, inOrder)).toString(16);
}

function trajectoryItem(plan: Plan, trajectory: Trajectory): Item {
  const name = trajectory.name.slice(0, MOST_LETTERS.name);
  return {
    subject: { kind: 'trajectory', plan: plan.id, trajectory: trajectory.id, name },
    within: plan.name,
    colour: trajectory.colour,
    mark: () => trajectoryMark(plan, trajectory),
  };
}

export function itemsOf(contents: Contents): Item[] {
  return [
    ...contents.plans.flatMap((plan) => plan.trajectories.map((t) => trajectoryItem(plan, t))),
    ...contents.layers.flatMap((layer) =>
      depthFirst(layer.table).map((label) => structureItem(contents, layer, label)),
    ),
  ];
}

/** Null if it has been deleted. */
export function itemFor(contents: Contents, subject: Subject): Item | null {
  if (subject.kind === 'structure') {
    const layer =
      contents.layers.find(({ id }) => id === subject.layer) ??
      contents.layers.find(({ forebears }) => forebears?.includes(subject.layer));
    const label = layer && labelsOf(layer.table).get(subject.label);
    return label ? structureItem(contents, layer, label) : null;
  }
  const plan = contents.plans.find(({ id }) => id === subject.plan);
  const trajectory = plan?.trajectories.find(({ id }) => id === subject.trajectory);
  return plan && trajectory ? trajectoryItem(plan, trajectory) : null;
}

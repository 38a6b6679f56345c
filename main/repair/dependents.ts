import type { Database } from 'better-sqlite3';
import { AXES, column, compose, determinant, transformPoint } from '../../core/geometry/affine.ts';
import type { Affine } from '../../core/geometry/affine.ts';
import { labelSources, onHeirs } from '../../core/planning/basis.ts';
import type { Plan } from '../../core/planning/plan.ts';
import type { Alignment } from '../../core/project/alignment.ts';
import type { Change } from '../../core/project/edit.ts';
import type { Layer } from '../../core/project/layer.ts';
import { REPAIRS } from '../../core/repair/fixes/index.ts';
import { threadsOf } from '../../core/review/threads.ts';
import { counted, listed } from '../../core/wording.ts';
import { insertAlignment, readAlignments, readWarps } from '../project/alignments.ts';
import { readLayers } from '../project/layers.ts';
import { readSurfaces } from '../project/pieces.ts';
import { readPlans } from '../project/plans.ts';
import { readRemarks } from '../project/remarks.ts';
import { recordsOf } from '../provenance/records.ts';

/** The layer that takes each old one's place, and how their world has moved, if it has. */
export interface Replacement {
  heirs: ReadonlyMap<number, Layer>;
  motion: Affine | null;
}

interface Consequences {
  changes: Change[];
  costs: string[];
}

const isRigid = (motion: Affine): boolean =>
  Math.abs(determinant(motion) - 1) < 1e-5 &&
  AXES.every((axis) => Math.abs(Math.hypot(...column(motion, axis)) - 1) < 1e-5);

/** Null if it no longer holds. Warps lie in the template's space, so turning the scan leaves them. */
function alignmentAfter(old: Alignment, { heirs, motion }: Replacement): Alignment | null {
  const { setup } = old;
  if (motion && (heirs.has(setup.template) || !isRigid(motion))) return null;
  const heir = (id: number): number => heirs.get(id)?.id ?? id;
  const keepsUp = (id: number): boolean => !motion || heirs.has(id);
  const then = (affine: Affine): Affine => (motion ? compose(motion, affine) : affine);
  const [moving, fixed] = [
    heirs.get(setup.scan) ?? old.moving,
    heirs.get(setup.template) ?? old.fixed,
  ].map(({ grid, header }) => ({ grid, header }));
  return {
    ...{ ...old, moving, fixed, affine: then(old.affine), rigid: then(old.rigid) },
    setup: {
      ...{ ...setup, scan: heir(setup.scan), template: heir(setup.template) },
      scanMask: keepsUp(setup.scanMask) ? heir(setup.scanMask) : 0,
      templateMask: heir(setup.templateMask),
      channels: setup.channels
        .filter(({ scan }) => keepsUp(scan))
        .map(({ scan, template }) => ({ scan: heir(scan), template: heir(template) })),
      pose: setup.pose && then(setup.pose),
      landmarks: setup.landmarks.map((pair) =>
        motion ? { ...pair, movingMm: transformPoint(motion, pair.movingMm) } : pair,
      ),
    },
  };
}

function onAlignments(
  db: Database,
  replacement: Replacement,
): Consequences & { renewed: Map<number, Alignment> } {
  const [changes, costs, renewed] = [[] as Change[], [] as string[], new Map<number, Alignment>()];
  const presence = ({ id, setup }: Alignment, present: boolean): number =>
    changes.push({ kind: 'alignment', layer: setup.scan, alignment: id, present });
  for (const old of readAlignments(db)) {
    if (![old.setup.scan, old.setup.template].some((id) => replacement.heirs.has(id))) continue;
    presence(old, false);
    const next = alignmentAfter(old, replacement);
    if (next) {
      const stored = insertAlignment(db, next, readWarps(db, old.id));
      renewed.set(old.id, stored);
      presence(stored, true);
    } else {
      const { scan, template } = old.names;
      costs.push(`The alignment of ${scan} to ${template} no longer holds, and is taken out.`);
    }
  }
  return { changes, costs, renewed };
}

/** In a world that has moved, a plan keeps its old layers, and so is stale as when those are removed. */
function onPlan(
  plan: Plan,
  { heirs, motion }: Replacement,
  renewed: ReadonlyMap<number, Alignment>,
): Consequences {
  const { proposal } = plan;
  const renewal = renewed.get(proposal?.alignment ?? 0);
  if (!renewal && ![plan.scan, ...labelSources(plan)].some((id) => heirs.has(id)))
    return { changes: [], costs: [] };
  if (motion) {
    const cost = `The plan "${plan.name}" was made with the old header. It becomes stale: do not operate by it.`;
    return { changes: [], costs: [cost] };
  }
  const after: Plan = {
    ...onHeirs(plan, heirs),
    proposal: proposal && { ...proposal, alignment: renewal?.id ?? proposal.alignment },
  };
  return { changes: [{ kind: 'plan', layer: after.scan, before: plan, after }], costs: [] };
}

/** A layer, and those that it has replaced in earlier repairs. */
function withForebears(db: Database, id: number): number[] {
  const making = recordsOf(db, id)[0].steps.at(0);
  const isRepair = REPAIRS.some((repair) => repair.id === making?.operation);
  const old = isRepair && making?.inputs?.find(({ role }) => role === 'layer');
  return old && old.id < id ? [id, ...withForebears(db, old.id)] : [id];
}

function onTheRest(db: Database, { heirs, motion }: Replacement): Consequences {
  if (!motion) return { changes: [], costs: [] };
  const moved = new Set([...heirs.keys()].flatMap((id) => withForebears(db, id)));
  const surfaces = readSurfaces(db);
  const made = surfaces.filter(({ shapes }) =>
    shapes.some((shape) => recordsOf(db, shape.id).some(({ id }) => moved.has(id))),
  );
  const left = [
    ...readLayers(db).filter(({ id }) => !heirs.has(id)),
    ...surfaces.filter((surface) => !made.includes(surface)),
  ];
  const pins = threadsOf(readRemarks(db)).filter(({ resolved }) => !resolved).length;
  const names = (all: { name: string }[]): string => listed(all.map(({ name }) => name));
  return {
    changes: made
      .flatMap(({ shapes, overlays }) => [...overlays, ...shapes])
      .map(({ id }) => ({ kind: 'presence', layer: id, present: false })),
    costs: [
      made.length > 0 &&
        `These surfaces were made with the old header, and are taken out: ${names(made)}.`,
      left.length > 0 &&
        `These stay where they are, so any that lay over it no longer will: ${names(left)}.`,
      pins > 0 &&
        `Pins keep their coordinates, so ${counted(pins, 'open thread')} may point at other anatomy, or at the other side.`,
    ].filter((cost) => cost !== false),
  };
}

/** What else must change for nothing to rest on a layer's old geometry unnoticed. */
export function consequencesOf(
  db: Database,
  replacement: Replacement,
): Consequences & { alignments: Alignment[] } {
  const { renewed, ...aligned } = onAlignments(db, replacement);
  const all = [
    aligned,
    ...readPlans(db).map((plan) => onPlan(plan, replacement, renewed)),
    onTheRest(db, replacement),
  ];
  return {
    changes: all.flatMap(({ changes }) => changes),
    costs: all.flatMap(({ costs }) => costs),
    alignments: [...renewed.values()],
  };
}

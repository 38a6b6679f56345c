import { reactive, shallowRef, watch } from 'vue';
import type { Request } from '../../core/api/contract.ts';
import type { Report } from '../../core/api/operation.ts';
import type { SurfaceProposal } from '../../core/api/surfaces.ts';
import { healthLines, healthOf } from '../../core/mesh/health.ts';
import type { Plan } from '../../core/planning/plan.ts';
import { Problem } from '../../core/problem.ts';
import type { Change } from '../../core/project/edit.ts';
import { piecesOf, withoutPiece } from '../../core/project/surface.ts';
import { skullName, skullRoleOf, type SkullRole } from '../../core/skull/names.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { showDialog } from '../common/dialogs.ts';
import { numberIn } from '../common/numbers.ts';
import ReportDialog from '../common/ReportDialog.vue';
import { commitLayers } from '../project/adding.ts';
import { handsOff } from '../project/edits.ts';
import { requireStored } from '../project/exporting.ts';
import { layers, plans, project, surfaces, view, viewOf } from '../project/state.ts';
import { loadVoxels } from '../project/showing.ts';
import { setSurfaceView } from '../surfaces/shapes.ts';
import { areSame } from '../viewer/content.ts';
import { isPresent, skull } from './anatomy.ts';
import { changeTo } from './editing.ts';

export const SKULL_JOB = 'Finding the skull';

export const lastReport = shallowRef<Report | null>(null);
watch(project, () => (lastReport.value = null));

type Wish = Pick<Request<'runOnSurfaces'>, 'operation' | 'inputs' | 'parameters'>;

export const skullSettings = reactive({ threshold: '', smoothing: 10 });

function parametersFor(operation: string): Wish['parameters'] {
  const [typed, smoothing] = [skullSettings.threshold, Math.round(skullSettings.smoothing)];
  if (operation !== 'skull' || !typed) return { smoothing };
  if (Number.isFinite(numberIn(typed))) return { smoothing, threshold: numberIn(typed) };
  throw new Problem(
    `"${typed}" is not a number.`,
    'Type the value at which bone starts, or leave the field empty.',
  );
}

const meshIdsOf = ({ skull: ids }: Plan): number[] =>
  ids ? [ids.outer, ids.inner, ids.whole ?? 0, ids.thickness] : [];

/** One undo step. The plan's earlier meshes go, unless another plan uses them. Earlier layers stay, as they may hold edits. */
async function accept(
  plan: Plan,
  { operation, inputs }: Wish,
  made: SurfaceProposal,
): Promise<void> {
  const estimate = operation === 'skull-estimate';
  const added = made.added.filter(({ name }) => skullRoleOf(name) !== 'bone' || !estimate);
  const fresh = [...piecesOf(made.surfaces).filter(({ id }) => made.pieces.includes(id)), ...added];
  const idOf = (role: SkullRole): number | null =>
    fresh.find(({ name }) => skullRoleOf(name) === role)?.id ?? null;
  const [outer, inner, thickness] = [
    idOf('outer') ?? 0,
    idOf('inner') ?? 0,
    idOf('thickness') ?? 0,
  ];
  const bone = inputs.bone?.[0] ?? idOf('bone');
  const inUse = plans.value.filter((each) => each !== plan).flatMap(meshIdsOf);
  const gone = meshIdsOf(plan).filter((id) => isPresent(id) && !inUse.includes(id));
  const presence =
    (present: boolean) =>
    (layer: number): Change => ({ kind: 'presence', layer, present });

  await Promise.all(added.map(loadVoxels));
  const next = {
    ...plan,
    skull: { outer, inner, thickness, whole: idOf('whole'), bone, estimate },
  };
  const changes = [
    ...made.pieces.map(presence(true)),
    ...gone.map(presence(false)),
    changeTo(plan, next, (source) => source === bone, added),
  ];
  const { selectedLayer, labelLayer } = view.value;
  await commitLayers(added, {
    title: estimate ? 'Estimate the skull' : `${inputs.bone ? 'Rebuild' : 'Find'} the skull`,
    changes,
    provenance: made.provenance,
  });
  const arrived = made.surfaces.filter(({ shapes }) =>
    shapes.some(({ id }) => made.pieces.includes(id)),
  );
  surfaces.value = [...gone.reduce(withoutPiece, surfaces.value), ...arrived];
  for (const surface of arrived) setSurfaceView(surface, { visible: true });
  // They would cover the scan, and the mask would take the atlas's place in the status bar.
  for (const layer of added) viewOf(layer).visible = false;
  Object.assign(view.value, { selectedLayer, labelLayer });
}

export async function makeSkull(
  { id }: Plan,
  operation: 'skull' | 'skull-estimate',
  inputs: Wish['inputs'],
): Promise<void> {
  const [opened, wish] = [
    project.value?.id,
    { operation, inputs, parameters: parametersFor(operation) },
  ];
  lastReport.value = null;
  await requireStored();
  const made = await runJob(SKULL_JOB, (job) => call('runOnSurfaces', { job, ...wish }));
  await handsOff();
  const plan = plans.value.find((each) => each.id === id);
  if (!plan || project.value?.id !== opened) return;
  await accept(plan, wish, made);
  lastReport.value = made.report;
}

export function rebuildSkull(plan: Plan): Promise<void> {
  const mask = layers.value.find(({ id }) => id === plan.skull?.bone);
  const placeOf = ({ grid }: (typeof layers.value)[number]): number[] => [
    ...grid.dims,
    ...grid.affine,
  ];
  const ct = layers.value.findLast(
    (layer) => mask && layer.kind === 'image' && areSame(placeOf(layer), placeOf(mask)),
  );
  if (!mask || !ct)
    throw new Problem(
      'The bone mask or its CT is no longer in the project.',
      'Find the skull in a CT again.',
    );
  return makeSkull(plan, 'skull', { ct: [ct.id], bone: [mask.id] });
}

export function showHealth(plan: Plan): Promise<unknown> {
  const lines = (['whole', 'outer', 'inner'] as const).flatMap((role) => {
    const mesh = skull.value?.[role];
    return mesh
      ? `${skullName(role, !!plan.skull?.estimate)}: ${healthLines(healthOf(mesh)).join(' ')}`
      : [];
  });
  return showDialog(ReportDialog, { title: 'Mesh health', report: { lines, warnings: [] } });
}

import { ref } from 'vue';
import type { Request } from '../../core/api/contract.ts';
import type { OperationInfo, Report } from '../../core/api/operation.ts';
import type { Surface } from '../../core/project/surface.ts';
import { call, plain } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { commitLayers } from '../project/adding.ts';
import { acceptNotice, requireStored } from '../project/exporting.ts';
import { layers, selectLayer, surfaces, viewOf } from '../project/state.ts';
import { bringIntoSight } from './arriving.ts';
import { cutsOn, drawingCuts } from './cuts.ts';
import { chosenFor, dataTheme, form, info, lastReport, needsSubject, subject } from './making.ts';
import { overlayOn, overlayViewOf } from './overlays.ts';
import { idsFor, isOfSubject } from './wiring.ts';

export const running = ref(false);

function requestFor(
  { id, inputs, fields, extras }: OperationInfo,
  members: Surface[],
): Omit<Request<'runOnSurfaces'>, 'job'> {
  const ids = Object.fromEntries(
    inputs.map((each) => [each.name, idsFor(each, members, chosenFor(each), form.bySphere)]),
  );
  const shown = members[0] && overlayOn(members[0], dataTheme.value)?.overlay;
  const known: Record<string, unknown> = {
    cutVertices: cutsOn(members[0]?.id),
    map:
      shown?.kind === 'labels'
        ? 1 + Math.min(overlayViewOf(dataTheme.value).map, shown.maps.length - 1)
        : undefined,
  };
  const values = fields.map(({ name }) => [name, name in known ? known[name] : form.values[name]]);
  const source = layers.value.find((layer) => layer.id === ids.volume?.[0]);
  return {
    operation: id,
    inputs: ids,
    parameters: plain(Object.fromEntries(values)),
    extras: extras.map(({ name }) => name),
    level: (source && viewOf(source).level) || undefined,
  };
}

/** Each hemisphere is a job and an undo step of its own, unless the operation takes several. */
export async function make(): Promise<void> {
  const operation = info.value;
  if (!operation || running.value) return;
  const members = needsSubject.value ? (subject.value?.members ?? []) : [];
  const apart = operation.inputs.some((input) => isOfSubject(input) && input.count !== 'many');
  const requests = (apart ? members.map((each) => [each]) : [members]).map((some) =>
    requestFor(operation, some),
  );
  const used = requests.flatMap(({ inputs }) => inputs.volume ?? []);
  for (const layer of layers.value)
    if (used.includes(layer.id) && !(await acceptNotice(layer))) return;
  const report: Report = { lines: [], warnings: [] };
  [running.value, drawingCuts.value, lastReport.value] = [true, false, null];
  try {
    await requireStored();
    for (const request of requests) {
      const made = await runJob(operation.title, (job) =>
        call('runOnSurfaces', { job, ...request }),
      );
      await commitLayers(made.added, {
        title: operation.title,
        changes: made.changes,
        provenance: made.provenance,
      });
      surfaces.value = made.surfaces;
      bringIntoSight(made.pieces);
      made.added.forEach(selectLayer);
      for (const kind of ['lines', 'warnings'] as const) report[kind].push(...made.report[kind]);
      lastReport.value = { ...report };
      await requireStored();
    }
  } finally {
    running.value = false;
  }
}

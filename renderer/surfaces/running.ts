import { ref } from 'vue';
import type { Request } from '../../core/api/contract.ts';
import type { OperationInfo } from '../../core/api/operation.ts';
import type { SurfaceProposal } from '../../core/api/surfaces.ts';
import { piecesOf, withoutPiece, type Surface } from '../../core/project/surface.ts';
import { call, plain } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { commitLayers } from '../project/adding.ts';
import { acceptNotice, requireStored } from '../project/exporting.ts';
import { layers, project, selectLayer, surfaces, viewOf } from '../project/state.ts';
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

/** Each proposal knows of its own pieces alone. */
function surfacesAfter(made: SurfaceProposal[]): Surface[] {
  return made.reduce((all, { surfaces: next, changes, pieces }) => {
    const gone = changes.flatMap((change) => (pieces.includes(change.layer) ? [] : change.layer));
    const touched = next.filter((each) => piecesOf([each]).some(({ id }) => pieces.includes(id)));
    const kept = gone.reduce(withoutPiece, all);
    const merged = touched.map((surface) => {
      const earlier = kept.find(({ id }) => id === surface.id)?.overlays ?? [];
      return {
        ...surface,
        overlays: [
          ...new Map([...earlier, ...surface.overlays].map((each) => [each.id, each])).values(),
        ],
      };
    });
    return [...new Map([...kept, ...merged].map((each) => [each.id, each])).values()].sort(
      (a, b) => a.id - b.id,
    );
  }, surfaces.value);
}

export async function acceptProposals(title: string, made: SurfaceProposal[]): Promise<void> {
  const added = made.flatMap((each) => each.added);
  const changes = made.flatMap((each) => each.changes);
  const inputsOf = Object.fromEntries(
    made.flatMap(({ pieces, added: own, provenance: { inputs = {} } }) =>
      [...pieces, ...own.map(({ id }) => id)].map((id) => [id, inputs]),
    ),
  );
  await commitLayers(added, { title, changes, provenance: { ...made[0].provenance, inputsOf } });
  surfaces.value = surfacesAfter(made);
  bringIntoSight(made.flatMap(({ pieces }) => pieces));
  added.forEach(selectLayer);
  const all = (kind: 'lines' | 'warnings'): string[] => made.flatMap(({ report }) => report[kind]);
  lastReport.value = { lines: all('lines'), warnings: all('warnings') };
}

/** It is one undo step, even where each hemisphere is a job. If the second fails, the first is kept. */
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
  const [made, opened] = [[] as SurfaceProposal[], project.value?.id];
  [running.value, drawingCuts.value, lastReport.value] = [true, false, null];
  try {
    await requireStored();
    for (const request of requests)
      made.push(await runJob(operation.title, (job) => call('runOnSurfaces', { job, ...request })));
  } finally {
    running.value = false;
    if (made.length > 0 && project.value?.id === opened)
      await acceptProposals(operation.title, made);
  }
}

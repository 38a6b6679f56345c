import { createEventHook, until } from '@vueuse/core';
import type { ProjectState, Request } from '../../core/api/contract.ts';
import { PAST_IS_READ_ONLY } from '../../core/history/timeline.ts';
import { mergeLabels } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { tableChanges } from '../../core/project/edit.ts';
import { isProjectPath, PROJECT_EXTENSION } from '../../core/project/naming.ts';
import { piecesOf, type Overlay, type Shape } from '../../core/project/surface.ts';
import { isReplyPath } from '../../core/review/reply.ts';
import { counted } from '../../core/wording.ts';
import { call, transport } from '../api/call.ts';
import { jobs, runJob } from '../api/jobs.ts';
import { confirmAction, showDialog } from '../common/dialogs.ts';
import { notices, notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import SeriesDialog from '../dicom/SeriesDialog.vue';
import { dicomBelow, splitDicom, type Given } from '../dicom/files.ts';
import { importReply } from '../review/remarks/importing.ts';
import { abandonUnstored, allStored, commit, slicesBusy, store, unstored } from './edits.ts';
import { offerRecovery } from './recovering.ts';
import { saveView, showLayers, showProject } from './showing.ts';
import { editable, labelLayer, layers, moment, operations, project } from './state.ts';
import { superseded, surfaces, switching, travelling, version, view } from './state.ts';

type Files = Omit<Request<'openFiles'>, 'job'>;

const client = crypto.randomUUID();

/** Fires with the shapes and overlays that files have just added. */
export const piecesOpened = createEventHook<[number[]]>();

function warnAbout(fresh: { name: string; warnings: string[] }[]): void {
  for (const { name, warnings } of fresh) {
    if (warnings.length > 0) notify('warning', `${name}: ${warnings.join(' ')}`);
  }
}

function announce(pieces: (Shape | Overlay)[]): void {
  const warned = pieces.filter(({ warnings }) => warnings.length > 0);
  warnAbout(
    warned.slice(0, 1).map(({ fileName, warnings }) => {
      const others = `The list of surfaces marks ${counted(warned.length - 1, 'other file')} with a warning.`;
      return { name: fileName, warnings: warned.length > 1 ? [...warnings, others] : warnings };
    }),
  );
  if (pieces.length > 0) void piecesOpened.trigger(pieces.map(({ id }) => id));
}

export async function start(): Promise<void> {
  transport.listen((event) => {
    if (event.kind === 'started') superseded.value ||= event.client !== client;
    else if (event.kind === 'damaged') {
      if (project.value?.id === event.project)
        project.value = { ...project.value, readOnly: event.readOnly };
    } else {
      const job = jobs.get(event.job);
      if (job && event.kind === 'stage') job.stages++;
      if (job && event.kind === 'progress') [job.fraction, job.note] = [event.fraction, event.note];
    }
  });
  const started = await call('start', { client });
  [operations.value, version.value] = [started.operations, started.version];
  if (started.problem && !offerRecovery(started.problem)) notify('error', started.problem);
  warnAbout(started.project?.layers.filter(({ id }) => !started.project?.view.layers[id]) ?? []);
  const showing = showProject(started.project);
  announce(piecesOf(surfaces.value.filter(({ id }) => !view.value.scene.surfaces[id])));
  await showing;
  if (started.dicom?.length) void openFiles({ paths: started.dicom, uploads: [] });
}

/** Holds edits back while the store changes to another file. */
export async function whileSwitching(work: () => Promise<void>): Promise<void> {
  await until(slicesBusy).toBe(false);
  await saveView();
  switching.value = true;
  await work().finally(() => (switching.value = false));
}

function leaveFor(next: () => Promise<ProjectState | null>): Promise<void> {
  return whileSwitching(async () => {
    const safe = await allStored();
    const text = `${counted(unstored.value, 'edit')} could not be stored. Saving the project elsewhere would keep them.`;
    if (!safe && !(await confirmAction('Leave this project?', text, 'Lose them'))) return;
    const state = await next();
    abandonUnstored();
    notices.value = [];
    await showProject(state);
  });
}

export function openDemo(): Promise<void> {
  return leaveFor(() => runJob('Making the demo', (job) => call('openDemo', { job })));
}

export function closeProject(): Promise<void> {
  return leaveFor(() => call('closeProject', {}).then(() => null));
}

/** Shows the layers that the store has added. Those already shown may be ahead of the store. */
export async function showAdded(state: ProjectState): Promise<void> {
  const isNew = state.id !== project.value?.id;
  const fresh = state.layers.filter(
    ({ id }) => isNew || (!state.view.layers[id] && !layers.value.some((l) => l.id === id)),
  );
  const known = new Set(piecesOf(isNew ? [] : surfaces.value).map(({ id }) => id));
  const pieces = piecesOf(state.surfaces).filter(({ id }) => !known.has(id));
  warnAbout(fresh);
  if (pieces.length > 0) surfaces.value = state.surfaces;
  const showing = isNew ? showProject(state) : showLayers([...layers.value, ...fresh]);
  announce(pieces);
  await showing;
}

export async function nameLabelsFrom(file: Request<'readTable'>): Promise<void> {
  const request = 'path' in file ? file : { path: file.name, bytes: file.bytes };
  const { entries, files, warnings } = await call('readSourceTable', request);
  const layer = labelLayer.value;
  if (!layer || !editable.value) {
    throw new Problem(
      'There is no label layer that the table could name.',
      'Open the label volume first.',
    );
  }
  const changes = tableChanges(layer.id, layer.table, mergeLabels(layer.table, entries));
  const record = {
    operation: 'labels.name',
    parameters: {},
    version: version.value,
    inputs: {},
    files,
  };
  commit({ title: 'Name labels from a table', changes, provenance: record });
  notify('info', `The table names ${counted(entries.length, 'label')} of ${layer.name}.`);
  for (const warning of warnings) notify('warning', warning);
}

/** A large dropped file is no table, and is not sent twice to find that out. */
async function areTables({ paths, uploads }: Files): Promise<boolean> {
  return (
    uploads.every(({ bytes }) => bytes.length < 1 << 23) && call('areTables', { paths, uploads })
  );
}

async function openContents(files: Files): Promise<void> {
  const names = [...files.paths, ...files.uploads.map(({ name }) => name)];
  const open = (): Promise<ProjectState> =>
    runJob('Opening', (job) => call('openFiles', { job, ...files }));
  if (names.some(isProjectPath)) {
    await leaveFor(open).catch((error) => offerRecovery(error) || Promise.reject(error));
  } else if (moment.value || travelling.value) throw new Problem(PAST_IS_READ_ONLY);
  else if (!(await areTables(files))) await showAdded(await open());
  else
    for (const file of [...files.paths.map((path) => ({ path })), ...files.uploads])
      await nameLabelsFrom(file);
}

async function pickSeries(files: Given): Promise<void> {
  if (moment.value || travelling.value) throw new Problem(PAST_IS_READ_ONLY);
  await showDialog(SeriesDialog, { files, show: showAdded });
}

/** Replies and DICOM come last, as their project may be among the files. */
export async function openFiles(given: Files): Promise<void> {
  const [dicom, others] = await splitDicom(given);
  const files = { ...given, ...others };
  const paths = files.paths.filter((path) => !isReplyPath(path));
  const uploads = files.uploads.filter(({ name }) => !isReplyPath(name));
  if (paths.length + uploads.length > 0) await openContents({ ...files, paths, uploads });
  for (const path of files.paths.filter(isReplyPath)) await importReply({ path });
  for (const file of files.uploads) if (isReplyPath(file.name)) await importReply(file);
  if (dicom.paths.length + dicom.uploads.length > 0) await pickSeries(dicom);
}

export async function openByDialog(as?: Files['as']): Promise<void> {
  await openFiles({ paths: await choosePaths('open'), uploads: [], as });
}

export async function openDicomFolder(): Promise<void> {
  await openFiles({ paths: await choosePaths('dicom'), uploads: [] });
}

export async function openReadOnly(): Promise<void> {
  const [path] = await choosePaths('readOnly');
  if (path && !isProjectPath(path))
    throw new Problem(`${path}: It is no project.`, 'Use Open, which never writes to it.');
  if (path) await openFiles({ paths: [path], uploads: [], readOnly: true });
}

export async function openDropped(transfer: DataTransfer): Promise<void> {
  // The browser empties the transfer once its event is over.
  const dropped = [...transfer.items].flatMap((item) => {
    const file = item.getAsFile();
    return file ? { file, entry: item.webkitGetAsEntry() } : [];
  });
  const files: Files = { paths: [], uploads: [] };
  for (const { file, entry } of dropped) {
    const path = transport.pathOf?.(file);
    if (path) files.paths.push(path);
    else if (entry?.isDirectory) files.uploads.push(...(await dicomBelow(entry)));
    else files.uploads.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  await openFiles(files);
}

/** Edits that could not be stored follow into the copy, which is the way out of a full disk. */
export async function saveProjectAs(): Promise<void> {
  const [chosen] = await choosePaths('project', `${project.value?.name}${PROJECT_EXTENSION}`);
  if (!chosen) return;
  const path = isProjectPath(chosen) ? chosen : chosen + PROJECT_EXTENSION;
  await whileSwitching(async () => {
    await allStored();
    const state = await call('nameProject', { path });
    // Whoever held a read-only project may have edited it since this window read it.
    if (project.value?.readOnly || moment.value) await showProject(state);
    else project.value = state;
    await store();
  });
}

import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import type { ApiEvent, ProjectState, Request } from '../../core/api/contract.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import type { Stage } from '../../core/api/aligning.ts';
import { dicomAmong } from '../dicom/finding.ts';
import { ANY_FILE, requireWithin, uploadOf, type Scope } from '../files/scope.ts';
import type { Pool } from '../jobs/pool.ts';
import type { TaskInput, TaskName, TaskOutput } from '../jobs/tasks.ts';
import { readAlignments } from '../project/alignments.ts';
import { readPlans } from '../project/plans.ts';
import { outOfStep } from '../project/changes.ts';
import { DEMO_VIEW } from '../project/demo-view.ts';
import { readFamilies } from '../project/families.ts';
import { projectIdentity } from '../project/identity.ts';
import type { Import } from '../project/importing.ts';
import { historyOf } from '../project/journal.ts';
import { readLayers } from '../project/layers.ts';
import type { PackedLayer } from '../project/packing.ts';
import { readSurfaces } from '../project/pieces.ts';
import { placeFiles } from '../project/placing.ts';
import { createProject, Project, type Additions } from '../project/project.ts';
import { readTemplates } from '../project/templates.ts';
import { isProjectPath } from '../../core/project/naming.ts';
import { discardUnnamed, isUnnamed, newUnnamedPath, projectName } from './recent.ts';
import { pruneUnedited, rememberProject } from './recent.ts';

/** What the desktop or the server lends to a session. */
export interface Host {
  pool: Pool;
  scope: Scope;
  emit: (event: ApiEvent) => void;
  choosePaths?: (request: Request<'choosePaths'>) => Promise<string[]>;
  printPdf?: (html: string) => Promise<Uint8Array>;
}

/** What the command line asked to open. */
export interface Launch {
  paths: string[];
  tables: string[];
  demo: boolean;
  /** It holds for the projects that are opened later too. */
  readOnly?: boolean;
}

/** One running app: its open project and its jobs. */
export class Session {
  readonly host: Host;
  /** Settles once the launch's files are open, with the reason if they are not. */
  launched: Promise<string | null> = Promise.resolve(null);
  /** The launch's DICOM, which waits for the window to choose among its series. */
  readonly launchedDicom: string[] = [];
  /** The layers of a result that is being previewed, by the job that made them. */
  held: { job: string; made: PackedLayer[] } | null = null;
  #open: { id: string; project: Project } | null = null;
  /** The earlier moment that the window shows. */
  #past: Project | null = null;
  #opensReadOnly = false;
  readonly #jobs = new Map<string, { controller: AbortController; stage: Stage | null }>();

  constructor(host: Host) {
    this.host = host;
  }

  launch({ paths, tables, demo, readOnly = false }: Launch): void {
    this.#opensReadOnly = readOnly;
    const openGiven = async (): Promise<void> => {
      const dicom = await dicomAmong(ANY_FILE, paths);
      this.launchedDicom.push(...dicom.map((path) => resolve(path)));
      const others = paths.filter((path) => !dicom.includes(path));
      await this.open('launch', { scope: ANY_FILE, paths: others, tables });
    };
    this.launched = (demo ? this.openDemo('launch') : openGiven()).then(() => null, messageOf);
  }

  /** The open project as the window shows it. A write names the project, and gets the present. */
  project(id?: string): Project {
    if (!this.#open) throw new Problem('No project is open.', 'Open a project or an image first.');
    if (id === undefined) return this.#past ?? this.#open.project;
    if (id !== this.#open.id) throw outOfStep();
    return this.#open.project;
  }

  /** An edit is refused while the past is shown, since the window would not show it. */
  projectToEdit(id: string): Project {
    const present = this.project(id);
    return this.#past ?? present;
  }

  /** Takes over a moment of the open project, or for null shows the present. */
  showPast(past: Project | null): void {
    this.#past?.close();
    this.#past = past;
  }

  /** Makes every result stale that is not yet accepted, as if the project were opened again. */
  renew(): void {
    if (this.#open) this.#open.id = randomUUID();
    this.held = null;
  }

  /** If the failure is the open project's damage, that turns read-only and the window is told. */
  noteFailure(error: unknown): void {
    const project = this.#open?.project;
    if (project?.noteFailure(error) && project.readOnly)
      this.host.emit({ kind: 'damaged', project: this.openId, readOnly: project.readOnly });
  }

  get openId(): string {
    return this.#open?.id ?? '';
  }

  get isOpen(): boolean {
    return this.#open !== null;
  }

  state(project = this.project()): ProjectState {
    // Reading the view may find the project damaged.
    const [view, { path, readOnly }] = [project.view(), project];
    return {
      id: this.openId,
      name: projectName(path),
      path: isUnnamed(path) ? null : path,
      readOnly,
      view,
      ...project.read((db) => ({
        identity: projectIdentity(db),
        layers: readLayers(db),
        surfaces: readSurfaces(db),
        templates: readTemplates(db),
        alignments: readAlignments(db),
        plans: readPlans(db),
        history: historyOf(db),
      })),
    };
  }

  /** Work that `cancel` and `close` can stop. */
  async cancellable<T>(job: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    this.#jobs.set(job, { controller, stage: null });
    try {
      return await work(controller.signal);
    } finally {
      this.#jobs.delete(job);
    }
  }

  run<Name extends TaskName>(
    job: string,
    task: Name,
    input: TaskInput<Name>,
  ): Promise<TaskOutput<Name>> {
    const onStage = (stage: Stage): void => {
      const running = this.#jobs.get(job);
      if (running) running.stage = stage;
      this.host.emit({ kind: 'stage', job });
    };
    const onProgress = (fraction: number, note?: string): void =>
      this.host.emit({ kind: 'progress', job, fraction, note });
    return this.cancellable(job, (signal) =>
      this.host.pool.run(task, input, { signal, onProgress, onStage }),
    );
  }

  cancel(job: string): void {
    this.#jobs.get(job)?.controller.abort();
  }

  stageOf(job: string): Stage | null {
    return this.#jobs.get(job)?.stage ?? null;
  }

  /** The open project stays open unless the other proves readable, and takes what `fill` adds. */
  async #switchTo(
    path: string,
    fill?: (project: Project) => void,
    readOnly = false,
  ): Promise<void> {
    if (this.#open?.project.path === resolve(path)) {
      this.showPast(null);
      if (!this.#open.project.readOnly && !readOnly) return fill?.(this.#open.project);
      this.closeProject();
    }
    const project = new Project(path, readOnly ? 'read' : 'edit');
    try {
      this.state(project);
      fill?.(project);
    } catch (error) {
      project.close();
      throw error;
    }
    this.closeProject();
    this.#open = { id: randomUUID(), project };
    await rememberProject(project.path);
  }

  async #startUnnamed(name: string, layers: Additions): Promise<void> {
    const path = newUnnamedPath(name);
    await createProject(path, layers);
    await this.#switchTo(path);
    pruneUnedited();
  }

  /** Opens a project, adds files to the open one, or both. If any file fails, nothing changes. */
  async open(job: string, request: Import, readOnly = this.#opensReadOnly): Promise<void> {
    const [project, second] = request.paths.filter(isProjectPath);
    if (second)
      throw new Problem(`${second}: A window holds one project.`, 'Open them one at a time.');
    if (project && uploadOf(request.scope, project)) {
      throw new Problem(
        `${project}: A browser cannot edit a dropped project where it lies.`,
        'Open it with File, Open.',
      );
    }
    if (project && !isUnnamed(project)) requireWithin(request.scope, project);
    const paths = request.paths.filter((path) => path !== project);
    const files = paths.length > 0 ? await this.run(job, 'importFiles', { ...request, paths }) : [];
    const fill = (opened: Project): void => {
      if (files.length === 0) return;
      opened.addLayers(placeFiles(opened.read(readFamilies), files, request.surface));
    };
    if (project) return this.#switchTo(project, fill, readOnly);
    if (this.#open) return fill(this.project());
    const additions = placeFiles([], files, request.surface);
    const last = additions.findLast((each) => 'layer' in each) ?? additions.at(0);
    if (last)
      await this.#startUnnamed('layer' in last ? last.layer.name : last.home.name, additions);
  }

  /** Adds what was read to the open project, or starts an unnamed one with it. */
  async addOrStart(name: string, files: TaskOutput<'importFiles'>): Promise<void> {
    if (!this.#open) return this.#startUnnamed(name, placeFiles([], files));
    const project = this.project();
    project.addLayers(placeFiles(project.read(readFamilies), files));
  }

  async openDemo(job: string): Promise<void> {
    await this.#startUnnamed('Synthetic demo', await this.run(job, 'importDemo', undefined));
    this.project().saveView(DEMO_VIEW);
  }

  /** Carries on in a copy at `path`. Unnamed work moves there. */
  async saveAs(path: string): Promise<void> {
    const project = this.project(this.openId);
    await project.copyTo(path);
    await this.#switchTo(path);
    if (isUnnamed(project.path) && !project.readOnly) discardUnnamed(project.path);
  }

  closeProject(): void {
    this.showPast(null);
    this.#open?.project.close();
    this.#open = null;
    this.held = null;
  }

  close(): void {
    this.host.pool.close();
    for (const { controller } of this.#jobs.values()) controller.abort();
    this.closeProject();
  }
}

import { join } from 'node:path';
import { atlasAtLevel, holdsLabels, underivedVoxels } from '../../core/formats/atlas.ts';
import type { ParsedTable } from '../../core/formats/tables/entries.ts';
import type { Frame } from '../../core/geometry/frames.ts';
import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { levelCount } from '../../core/labels/hierarchy.ts';
import type { StoredMesh } from '../../core/mesh/stored.ts';
import type { VertexData } from '../../core/mesh/vertex-data.ts';
import type { PointSet } from '../../core/points.ts';
import { Problem } from '../../core/problem.ts';
import type { Step } from '../../core/transform/chain.ts';
import type { References, Space, Transform } from '../../core/transform/transform.ts';
import type { Template } from '../../core/template.ts';
import type { Volume } from '../../core/volume.ts';
import type { Context } from '../../native/control.ts';
import { readNamedTemplate } from '../library/finding.ts';
import { librarySpace } from '../library/passage.ts';
import { nameLabels, protectedPaths } from './atlases.ts';
import { concerning } from './errors.ts';
import { reportedInputs } from './leftovers.ts';
import { mayBeMesh, readMesh } from './meshes.ts';
import { readNetwork, weightPaths, type Network } from './networks.ts';
import { hasPointsExtension, readPoints } from './points.ts';
import { canRead, type Scope } from './scope.ts';
import { readColours, readSections, type Section } from './sections.ts';
import { hasSpecExtension, readSpec, type SurfaceSet } from './specs.ts';
import { findTable, parseTable } from './tables.ts';
import { textKindOf } from './text-kinds.ts';
import { readTransform } from './transforms.ts';
import { holdsVertexData, readVertexData } from './vertex-data.ts';
import { companionsOf, mayBeVolume, readSpace, readVolume } from './volumes.ts';

/** The options that say how files are read. */
export interface ReadingOptions {
  tables: string[];
  level?: number;
  allLevels: boolean;
  /** Of a mesh or coordinate list that names none. */
  frame?: Frame;
  /** Without it, any file may be read and written. */
  scope?: Scope;
}

/** What the reader of one input is given. */
export interface Reading extends ReadingOptions {
  scope: Scope;
  context: Context;
  /** Tells the user, after the input's path. */
  warn(warnings: readonly string[]): void;
  /** Names further files that were read, so that no output replaces them. */
  protect(paths: readonly string[]): void;
  /** The space of another input of the operation, if that is a volume and was given. */
  spaceOf(input: string): Promise<Space | undefined>;
}

/** Whatever a file holds. Only the operation knows whether it wants a volume as labels. */
export type Held =
  | { kind: 'volume'; value: Volume; asLabels(): Promise<Atlas>; hasTables?: boolean }
  | { kind: 'mesh'; value: StoredMesh }
  | { kind: 'points'; value: PointSet; asTable?(): Promise<ParsedTable> };

/** That, or what lies nowhere by itself. */
export type Contents =
  | Held
  | { kind: 'vertexData'; value: VertexData }
  | { kind: 'spec'; value: SurfaceSet }
  | { kind: 'table'; value: ParsedTable };

async function protectVolume(path: string, reading: Reading): Promise<void> {
  reading.protect([...protectedPaths(path), ...(await companionsOf(reading.scope, path))]);
}

async function volume(path: string, reading: Reading): Promise<Volume> {
  const read = await readVolume(reading.scope, path);
  await protectVolume(path, reading);
  reading.warn(read.warnings);
  return read;
}

async function named(path: string, source: Volume, reading: Reading): Promise<Atlas> {
  const { atlas: whole, warnings } = await nameLabels(reading.scope, path, source, reading.tables);
  reading.protect([findTable(reading.scope, path, source) ?? []].flat());
  const { level = levelCount(whole), allLevels } = reading;
  const atlas = await concerning(path, () => atlasAtLevel(whole, level));
  if (allLevels && levelCount(atlas) !== atlas.table.levels) {
    throw new Problem(
      `${path}: Its volumes do not nest as levels, so the others cannot be derived from one.`,
      'Give its key with --table, or edit each with --level and without --all-levels.',
    );
  }
  if (allLevels && underivedVoxels(atlas) > 0) {
    warnings.push('Its coarser levels do not follow from the finest, and are derived anew.');
  }
  reading.warn(warnings);
  return reading.level === undefined ? atlas : { ...atlas, overlapping: undefined };
}

async function labels(path: string, reading: Reading): Promise<Atlas> {
  const source = await volume(path, reading);
  const atlas = await named(path, source, reading);
  if (atlas.overlapping)
    reading.warn([
      '"where" and "labels stats" read all its volumes. Other commands take the last, or the one that --level names.',
    ]);
  if (!holdsLabels(source))
    reading.warn(['It looks like an image, and each of its values is taken for a label.']);
  return atlas;
}

async function points(path: string, reading: Reading): Promise<PointSet> {
  const read = await readPoints(reading.scope, path, reading.frame);
  reading.warn(read.warnings);
  return read;
}

async function mesh(path: string, reading: Reading): Promise<StoredMesh> {
  const read = await readMesh(reading.scope, path, reading.frame);
  reading.warn(read.warnings);
  return read;
}

async function vertexData(path: string, reading: Reading): Promise<VertexData> {
  const read = await readVertexData(reading.scope, path);
  reading.warn(read.warnings ?? []);
  return read;
}

async function between(path: string, references: References, reading: Reading): Promise<Transform> {
  const read = await readTransform(reading.scope, path, references, reading.context);
  reading.protect(read.files);
  reading.warn(read.warnings);
  return read;
}

/** A format that needs the two images takes the inputs named `moving` and `fixed`, or `scan` and `template`. */
async function transform(path: string, reading: Reading): Promise<Transform> {
  const moving = (await reading.spaceOf('moving')) ?? (await reading.spaceOf('scan'));
  const fixed = (await reading.spaceOf('fixed')) ?? (await reading.spaceOf('template'));
  return between(path, { moving, fixed }, reading);
}

/** A folder that `align` or `segment` wrote. Only the operation knows how much of it is still good. */
export interface Earlier {
  transform: Transform;
  /** What its report.json says that it was made from. */
  inputs: { scan?: string; template?: string };
  /** Undefined if it has no such file. */
  volume(name: string): Promise<Volume | undefined>;
  labels(name: string): Promise<Atlas | undefined>;
}

async function earlier(path: string, reading: Reading): Promise<Earlier> {
  const ifThere =
    <Value>(read: (file: string, reading: Reading) => Promise<Value>) =>
    async (name: string): Promise<Value | undefined> =>
      canRead(reading.scope, join(path, name)) ? read(join(path, name), reading) : undefined;
  return {
    transform: await transform(path, { ...reading, warn: () => undefined }),
    inputs: await reportedInputs(path),
    volume: ifThere(volume),
    labels: ifThere(labels),
  };
}

async function step(given: string, reading: Reading): Promise<Step> {
  const path = given.replace(/^inverse:/, '');
  return { transform: await between(path, {}, reading), inverse: path !== given };
}

async function space(path: string, reading: Reading): Promise<Space> {
  const { warnings, ...read } = await readSpace(reading.scope, path);
  await protectVolume(path, reading);
  reading.warn(warnings);
  return read;
}

/** The input named `scan` chooses among a package's variants. */
async function template(path: string, reading: Reading): Promise<Template> {
  const scan = await reading.spaceOf('scan');
  const read = await readNamedTemplate(
    reading.scope,
    path,
    scan && Math.cbrt(voxelVolumeMm3(scan.grid)),
  );
  reading.protect(
    read.roles.flatMap(({ file, table }) => [...protectedPaths(file), table ?? file]),
  );
  reading.protect(read.files.flatMap(protectedPaths));
  reading.warn(read.warnings);
  return read;
}

async function sections(path: string, reading: Reading): Promise<Section[]> {
  const read = await readSections(reading.scope, path);
  reading.protect(read.map((section) => section.path));
  return read;
}

async function network(path: string, reading: Reading): Promise<Network> {
  const read = await readNetwork(reading.scope, path);
  reading.protect(weightPaths(read));
  return read;
}

async function table(path: string, reading: Reading): Promise<ParsedTable> {
  const read = await parseTable(reading.scope, path);
  reading.warn(read.warnings);
  return read;
}

async function any(path: string, reading: Reading): Promise<Held> {
  const kind = await textKindOf(reading.scope, path);
  if (kind === 'points' || (kind && hasPointsExtension(path)))
    return {
      kind: 'points',
      value: await points(path, reading),
      asTable: () => table(path, reading),
    };
  if (!(await mayBeVolume(reading.scope, path)) && (await mayBeMesh(reading.scope, path)))
    return { kind: 'mesh', value: await mesh(path, reading) };
  const value = await volume(path, reading);
  const hasTables = reading.tables.length > 0 || reading.level !== undefined;
  return { kind: 'volume', value, asLabels: () => named(path, value, reading), hasTables };
}

/** A project knows whether a layer is labels. Of a file, the operation decides. */
export type Voxels = Atlas | (Volume & { asLabels?(): Promise<Atlas> });

async function voxels(path: string, reading: Reading): Promise<Voxels> {
  const value = await volume(path, reading);
  return { ...value, asLabels: () => named(path, value, reading) };
}

async function spec(path: string, reading: Reading): Promise<SurfaceSet> {
  const read = await readSpec(reading.scope, path);
  reading.protect([...read.surfaces.map((surface) => surface.path), ...read.otherFiles]);
  reading.warn(read.warnings);
  return read;
}

async function contents(path: string, reading: Reading): Promise<Contents> {
  if (await mayBeVolume(reading.scope, path)) return any(path, reading);
  if (await holdsVertexData(reading.scope, path))
    return { kind: 'vertexData', value: await vertexData(path, reading) };
  if (hasSpecExtension(path)) return { kind: 'spec', value: await spec(path, reading) };
  if ((await textKindOf(reading.scope, path)) !== 'table') return any(path, reading);
  return { kind: 'table', value: await table(path, reading) };
}

/** A plan names further files, so only the operation knows how much of it to read. */
export interface PlanPath extends Pick<Reading, 'protect'> {
  path: string;
}

const plan = async (path: string, { protect }: Reading): Promise<PlanPath> => ({ path, protect });

interface Entry {
  read(path: string, reading: Reading): Promise<unknown>;
  help: string;
  /** What help calls the value of a flag. Without it, "file". */
  placeholder?: string;
  /** It may come in a frame that its file does not name. */
  takesFrame?: boolean;
}

const KINDS = {
  volume: { read: volume, help: 'A volume.' },
  labels: { read: labels, help: 'A label volume.' },
  voxels: { read: voxels, help: 'An image or label volume.' },
  points: { read: points, help: 'Points, as .fcsv, .mrk.json, .csv or .tsv.', takesFrame: true },
  mesh: { read: mesh, help: 'A GIFTI, FreeSurfer, STL, PLY or OBJ mesh.', takesFrame: true },
  vertexData: { read: vertexData, help: 'Values or labels for the vertices of a surface.' },
  spec: { read: spec, help: 'A SUMA or Workbench .spec file.' },
  space: { read: space, help: 'A volume, of which only the grid is used.' },
  transform: {
    read: transform,
    help: 'A folder that Earbar or ANTs wrote, an ANTs prefix, or an ITK, FSL or AFNI file.',
    placeholder: 'transform',
  },
  earlier: { read: earlier, help: 'A folder that align or segment wrote.', placeholder: 'folder' },
  any: { read: any, help: 'A volume, a mesh or points.', takesFrame: true },
  contents: {
    read: contents,
    help: 'A volume, a mesh, points, a label table, or values or labels for vertices.',
    takesFrame: true,
  },
  step: { read: step, help: 'A transform, or inverse:TRANSFORM.', placeholder: 'transform' },
  template: {
    read: template,
    help: 'A template of the library, or a folder.',
    placeholder: 'template',
  },
  librarySpace: {
    read: async (name: string) => librarySpace(name),
    help: 'A name in the template library.',
    placeholder: 'name',
  },
  plan: { read: plan, help: 'A plan in JSON, or an .earbar project with a plan.' },
  network: { read: network, help: 'An ONNX model that finds the brain in slices.' },
  sections: { read: sections, help: 'PNG pictures, or a folder of them.' },
  colours: {
    read: (path: string, reading: Reading) => readColours(reading.scope, path),
    help: "Each label's colour: an ITK-SNAP or FreeSurfer table, or a CSV.",
  },
} satisfies Record<string, Entry>;

export type InputKind = keyof typeof KINDS;
export type InputValues = {
  [Kind in InputKind]: Awaited<ReturnType<(typeof KINDS)[Kind]['read']>>;
};

/** All that an operation can ask for. */
export const INPUT_KINDS: Record<InputKind, Entry> = KINDS;

import { Option, type Command } from 'commander';
import { writeTogether } from '../files/atomic.ts';
import { offeredWriters } from '../../core/formats/volumes/index.ts';
import { ANY_FILE } from '../files/scope.ts';
import { Pool } from '../jobs/pool.ts';
import { exportProject } from '../project/exporting.ts';
import type { Import } from '../project/importing.ts';
import { placeFiles } from '../project/placing.ts';
import { createProject, requireNewProjectPath } from '../project/project.ts';
import { addSeriesOptions, choiceOf, type SeriesOptions } from './dicom.ts';
import { addHistoryCommands, atOption, openToRead } from './history.ts';
import { frameOption, jsonOption, tableOption, threadsOption } from './options.ts';
import { printResult, withProgress } from './printing.ts';
import { addCompareCommand } from './project-compare.ts';
import { addMergeCommand } from './project-merge.ts';
import { addReleaseCommands } from './releases.ts';
import { addCheckCommand } from './recovery.ts';

async function create(
  path: string,
  paths: string[],
  options: SeriesOptions & { json?: boolean; table?: string[] } & Pick<Import, 'as' | 'frame'>,
): Promise<void> {
  const { json = false, table: tables, as, frame } = options;
  requireNewProjectPath(path);
  const packed = await withProgress((onProgress) =>
    new Pool().run(
      'importFiles',
      { scope: ANY_FILE, paths, tables, as, frame, series: choiceOf(options) },
      { onProgress },
    ),
  );
  const additions = placeFiles([], packed);
  await createProject(path, additions);
  const layers = additions
    .filter((each) => 'layer' in each)
    .map(({ layer: { name, kind } }) => ({ name, kind }));
  const pieces = additions
    .filter((each) => 'piece' in each)
    .map(({ home, piece: { name, kind } }) => ({ surface: home.name, name, kind }));
  const warnings = additions.flatMap((each) => {
    const { fileName, warnings } = 'layer' in each ? each.layer : each.piece;
    return warnings.map((text) => `${fileName}: ${text}`);
  });
  const rows = [
    ...layers.map(({ name, kind }) => [name, kind]),
    ...pieces.map(({ surface, name, kind }) => [
      name === surface ? name : `${surface}: ${name}`,
      kind === 'shape' ? kind : `vertex ${kind}`,
    ]),
  ];
  const report = { lines: [], warnings, table: { columns: ['Layer', 'Kind'], rows } };
  printResult(json, { written: [path], layers, ...(pieces[0] && { pieces }) }, report, [path]);
}

async function exportAll(
  path: string,
  options: { output: string; at?: string; format?: string; json?: boolean },
): Promise<void> {
  const project = openToRead(path, options.at);
  const [written, warnings] = [[] as string[], [] as string[]];
  try {
    const { exportPlans } = await import('../planning/project-plans.ts');
    await writeTogether(async () => {
      for (const write of [exportProject, exportPlans]) {
        const done = await write(project, options.output, options.format);
        written.push(...done.written);
        warnings.push(...done.warnings);
      }
    });
  } finally {
    project.close();
  }
  printResult(options.json ?? false, { written }, { lines: [], warnings }, written);
}

export function addProjectCommands(program: Command): void {
  const group = program.command('project').description('Put files into a project, and out again.');
  const creating = group
    .command('create')
    .description(
      'Make a project with a layer for each volume, and a surface for the meshes that share their vertices.',
    )
    .argument('<out>', 'The project to write, ending in .earbar.')
    .argument(
      '<files...>',
      'Images and label volumes, DICOM folders, tables that name the labels, meshes, values and labels for their vertices, and .spec files.',
    )
    .addOption(tableOption())
    .addOption(frameOption())
    .addOption(
      new Option(
        '--as <image|labels>',
        'Read every volume so, whatever its values suggest.',
      ).choices(['image', 'labels']),
    );
  addSeriesOptions(creating, 'the only one of each folder');
  creating.addOption(threadsOption()).addOption(jsonOption()).action(create);
  group
    .command('export')
    .description(
      'Write every layer, shape and overlay under its file name, with an ITK-SNAP table beside labels, a folder for each alignment and a JSON file for each plan.',
    )
    .argument('<project>', 'An .earbar file.')
    .requiredOption('-o, --output <folder>', 'The folder to write into.')
    .addOption(
      new Option(
        '--format <ending>',
        "The format of the layers. Default: each one's own, or nii.gz. With seg.nrrd, images are nrrd.",
      ).choices(offeredWriters('labels').map(({ ending }) => ending)),
    )
    .addOption(atOption('Write it as it was then.'))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(exportAll);
  addCheckCommand(group);
  addHistoryCommands(group);
  addCompareCommand(group);
  addMergeCommand(group);
  addReleaseCommands(group);
}

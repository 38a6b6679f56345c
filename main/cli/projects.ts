import { Option, type Command } from 'commander';
import { ANY_FILE } from '../files/scope.ts';
import { Pool } from '../jobs/pool.ts';
import { exportProject } from '../project/exporting.ts';
import type { Import } from '../project/importing.ts';
import { createProject, Project, requireNewProjectPath } from '../project/project.ts';
import { jsonOption, tableOption, threadsOption } from './options.ts';
import { printResult, withProgress } from './printing.ts';

async function create(
  path: string,
  paths: string[],
  { json = false, table: tables, as }: { json?: boolean; table?: string[]; as?: Import['as'] },
): Promise<void> {
  requireNewProjectPath(path);
  const packed = await withProgress((onProgress) =>
    new Pool().run('importFiles', { scope: ANY_FILE, paths, tables, as }, { onProgress }),
  );
  await createProject(path, packed);
  const layers = packed.map(({ layer: { name, kind } }) => ({ name, kind }));
  const warnings = packed.flatMap(({ layer }) =>
    layer.warnings.map((w) => `${layer.fileName}: ${w}`),
  );
  const table = { columns: ['Layer', 'Kind'], rows: layers.map(({ name, kind }) => [name, kind]) };
  printResult(json, { written: [path], layers }, { lines: [], warnings, table }, [path]);
}

async function exportAll(path: string, options: { output: string; json?: boolean }): Promise<void> {
  const project = new Project(path, 'read');
  const { written, warnings } = await exportProject(project, options.output).finally(() =>
    project.close(),
  );
  printResult(options.json ?? false, { written }, { lines: [], warnings }, written);
}

export function addProjectCommands(program: Command): void {
  const group = program.command('project').description('Put files into a project, and out again.');
  group
    .command('create')
    .description('Make a project with a layer for each volume.')
    .argument('<out>', 'The project to write, ending in .earbar.')
    .argument('<files...>', 'NIfTI images and label volumes, and tables that name the labels.')
    .addOption(tableOption())
    .addOption(
      new Option(
        '--as <image|labels>',
        'Read every volume so, whatever its values suggest.',
      ).choices(['image', 'labels']),
    )
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(create);
  group
    .command('export')
    .description(
      'Write every layer under its file name, with an ITK-SNAP table beside labels, and a folder for each alignment.',
    )
    .argument('<project>', 'An .earbar file.')
    .requiredOption('-o, --output <folder>', 'The folder to write into.')
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(exportAll);
}

import type { Command } from 'commander';
import { Pool } from '../jobs/pool.ts';
import { describe, type Operation } from '../operations/operation.ts';
import { jsonOption, optionForField, tableOption, threadsOption, wholeNumber } from './options.ts';
import { printResult, withProgress } from './printing.ts';

interface Options extends Record<string, unknown> {
  json?: boolean;
  threads?: number;
  table?: string[];
  level?: number;
  allLevels?: boolean;
  output?: string;
}

const ARGUMENT_HELP = { volume: 'A NIfTI volume.', labels: 'A NIfTI label volume.' };

async function run(operation: Operation, args: string[], options: Options): Promise<void> {
  const {
    json = false,
    threads,
    table = [],
    level,
    allLevels = false,
    output,
    ...parameters
  } = options;
  const paths = [...args, ...(output === undefined ? [] : [output])];
  const take = (ports: object): Record<string, string> =>
    Object.fromEntries(Object.keys(ports).map((name) => [name, paths.shift() ?? '']));
  const files = { inputs: take(operation.inputs), outputs: take(operation.outputs) };
  const request = {
    operation: operation.id,
    parameters,
    tables: table,
    level,
    allLevels,
    ...files,
  };
  const { data, report, written } = await withProgress((onProgress) =>
    new Pool(threads).run('runOnFiles', request, { onProgress }),
  );
  printResult(json, written.length > 0 ? Object.assign({ written }, data) : data, report, written);
}

/** Derives a subcommand, with its arguments, options and help, from an operation. */
export function addOperation(program: Command, operation: Operation): void {
  const words = operation.id.split('.');
  const group = program.commands.find((command) => command.name() === words[0]) ?? program;
  const { summary, paper, fields } = describe(operation);
  const command = group
    .command(words[words.length - 1])
    .summary(summary)
    .description(paper ? `${summary} After ${paper}.` : summary);
  for (const [name, kind] of Object.entries(operation.inputs)) {
    command.argument(`<${name}>`, ARGUMENT_HELP[kind]);
  }
  const [output] = Object.values(operation.outputs);
  if (operation.outputIsArgument) command.argument('<out>', 'The file to write.');
  else if (output) command.requiredOption('-o, --output <file>', 'The file to write.');
  for (const field of fields) command.addOption(optionForField(field));
  if (Object.values(operation.inputs).includes('labels')) {
    command.addOption(tableOption());
    command.option(
      '--level <n>',
      'The level of a hierarchical atlas. Default: the finest.',
      wholeNumber(1, 64),
    );
  }
  if (output === 'labels') {
    command.option('--all-levels', 'Also write the coarser levels, derived from the edited one.');
  }
  command.addOption(threadsOption()).addOption(jsonOption());
  command.action(() => run(operation, command.args, command.opts<Options>()));
}

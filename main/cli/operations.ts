import { Option, type Command } from 'commander';
import type { Frame } from '../../core/geometry/frames.ts';
import { Problem } from '../../core/problem.ts';
import { areMany } from '../batch/animals/cohort.ts';
import { KINDS } from '../batch/animals/kinds.ts';
import { INPUT_KINDS } from '../files/input-kinds.ts';
import { ANY_FILE } from '../files/scope.ts';
import type { FileRun } from '../jobs/on-files.ts';
import { Pool } from '../jobs/pool.ts';
import { describe, type Operation } from '../operations/operation.ts';
import { portsOf, type Port } from '../operations/ports.ts';
import { addBatchOptions, MANY_SCANS, runOnMany, type BatchOptions } from './batch.ts';
import { collect, flagFor, jsonOption, optionForField } from './options.ts';
import { frameOption, tableOption, threadsOption, wholeNumber } from './options.ts';
import { printResult, withProgress } from './printing.ts';

interface Options extends Record<string, unknown>, BatchOptions {
  json?: boolean;
  table?: string[];
  level?: number;
  allLevels?: boolean;
  frame?: Frame;
  output?: string;
}

/** The first word of each id that has a dot. */
const GROUPS: Record<string, string> = {
  brain: 'Find the brain in a scan of the head.',
  header: "Check and repair a volume's header.",
  image: 'Denoise, correct and scale MR images.',
  tissue: "Classify a brain's tissues.",
  labels: 'Measure and edit label volumes.',
  landmarks: 'Compare sets of landmarks.',
  mesh: 'Check meshes, and measure on them.',
  surface: 'Build, flatten and map surfaces.',
  transform: 'Inspect and convert transforms.',
};

function requestFor(operation: Operation, args: readonly string[], options: Options): FileRun {
  const { table = [], level, allLevels = false, frame } = options;
  const paths = [...args];
  const output = operation.outputIsArgument ? paths.pop() : options.output;
  const inputs = portsOf(operation.inputs).map(([name, { isFlag, count }]) => {
    return [name, isFlag ? options[name] : count === 'many' ? paths.splice(0) : paths.shift()];
  });
  const parameters = Object.entries(options).filter(([name]) => name in operation.parameters.shape);
  return {
    operation: operation.id,
    parameters: Object.fromEntries(parameters),
    inputs: Object.fromEntries(inputs),
    outputs: Object.fromEntries(Object.keys(operation.outputs).map((name) => [name, output ?? ''])),
    extras: Object.fromEntries(
      Object.keys(operation.extras ?? {}).flatMap((name) =>
        typeof options[name] === 'string' ? [[name, options[name]]] : [],
      ),
    ),
    tables: table,
    level,
    allLevels,
    frame,
  };
}

async function run(operation: Operation, args: string[], options: Options): Promise<void> {
  const { json = false, threads } = options;
  const request = requestFor(operation, args, options);
  const { data, report, written, failure } = await (KINDS[operation.id] && areMany(ANY_FILE, args)
    ? runOnMany({ ...request, inputs: { ...request.inputs, scan: args } }, options)
    : withProgress((onProgress) => new Pool(threads).run('runOnFiles', request, { onProgress })));
  const namesFiles = written.length > 0 && !Array.isArray(data);
  printResult(json, namesFiles ? Object.assign({ written }, data) : data, report, written);
  if (failure) throw new Problem(failure);
}

function addInput(command: Command, name: string, { kind, count, isFlag, summary }: Port): void {
  const { help, placeholder = 'file' } = INPUT_KINDS[kind];
  if (!isFlag) {
    command.argument(`<${name}${count === 'many' ? '...' : ''}>`, summary || help);
    return;
  }
  const option = new Option(`${flagFor(name)} <${placeholder}>`, summary || help);
  if (count === 'many') option.argParser(collect);
  command.addOption(option.makeOptionMandatory(count === 'one'));
}

function groupOf(program: Command, word: string): Command {
  const known = program.commands.find((command) => command.name() === word);
  return known ?? program.command(word).description(GROUPS[word]);
}

/** Derives a subcommand, with its arguments, options and help, from an operation. */
export function addOperation(program: Command, operation: Operation): void {
  const words = operation.id.split('.');
  const { summary, paper, fields, extras } = describe(operation);
  const command = (words.length > 1 ? groupOf(program, words[0]) : program)
    .command(words[words.length - 1])
    .summary(summary)
    .description(paper ? `${summary} After ${paper}.` : summary);
  const ports = portsOf(operation.inputs);
  for (const [name, port] of ports) {
    const many = { ...port, count: 'many', summary: `${port.summary} ${MANY_SCANS}` } as const;
    addInput(command, name, KINDS[operation.id] && !port.isFlag ? many : port);
  }
  const [output] = Object.values(operation.outputs);
  if (operation.outputIsArgument) command.argument('<out>', 'The file to write.');
  else if (output === 'folder') {
    command.requiredOption('-o, --output <folder>', 'The folder to write into.');
  } else if (output) command.requiredOption('-o, --output <file>', 'The file to write.');
  for (const { name, summary } of extras) command.option(`${flagFor(name)} <file>`, summary);
  for (const field of fields) command.addOption(optionForField(field));
  if (ports.some(([, { kind }]) => INPUT_KINDS[kind].takesFrame)) command.addOption(frameOption());
  if (operation.namesLabels || ports.some(([, { kind }]) => kind === 'labels')) {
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
  if (KINDS[operation.id]) addBatchOptions(command, operation.id);
  command.addOption(threadsOption()).addOption(jsonOption());
  command.action(() => run(operation, command.args, command.opts<Options>()));
}

// Runs one command after another as main/cli/main.ts would, and collects what each prints.
import { availableParallelism } from 'node:os';
import { format } from 'node:util';
import { CommanderError, type Command } from 'commander';
import { messageOf } from '../../core/problem.ts';
import { createProgram } from '../../main/cli/program.ts';
import { Pool } from '../../main/jobs/pool.ts';
import { runHere } from './jobs.ts';

Pool.prototype.run = (task, input) => runHere(task, input, availableParallelism());

export async function answer(args: string[]) {
  let [stdout, stderr] = ['', ''];
  const output = { writeOut: (text) => (stdout += text), writeErr: (text) => (stderr += text) };
  console.log = (...parts) => output.writeOut(`${format(...parts)}\n`);
  console.error = (...parts) => output.writeErr(`${format(...parts)}\n`);
  const confine = (command: Command) => {
    command.commands.forEach(confine);
    return command.exitOverride().configureOutput(output);
  };
  process.exitCode = 0;
  try {
    await confine(createProgram()).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) console.error(`Error: ${messageOf(error)}`);
    process.exitCode = error instanceof CommanderError ? error.exitCode : 1;
  }
  return { status: process.exitCode, stdout, stderr };
}

import { messageOf } from '../../core/problem.ts';
import { codeOf } from '../files/errors.ts';
import { createProgram } from './program.ts';

function fail(error: unknown): void {
  console.error(`Error: ${messageOf(error)}`);
  process.exitCode = 1;
}

// A reader such as "head" may close the pipe early.
process.stdout.on('error', (error) => codeOf(error) === 'EPIPE' || fail(error));
createProgram().parseAsync().catch(fail);

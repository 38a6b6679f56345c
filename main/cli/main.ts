import { messageOf } from '../../core/problem.ts';
import { codeOf } from '../files/errors.ts';
import { startSpare } from '../jobs/spare.ts';
import { tidyWhenInterrupted } from './interrupting.ts';

function fail(error: unknown): void {
  console.error(`Error: ${messageOf(error)}`);
  process.exitCode = 1;
}

// A reader such as "head" may close the pipe early.
process.stdout.on('error', (error) => codeOf(error) === 'EPIPE' || fail(error));
// Most commands run a job, whose worker can load while the program does.
if (/^\w/.test(process.argv[2] ?? '')) startSpare();
tidyWhenInterrupted();
import('./program.ts').then(({ createProgram }) => createProgram().parseAsync()).catch(fail);

import type { Command } from 'commander';
import type { Losses } from '../../core/api/recovery.ts';
import { checkProject, recoverProject } from '../recovery/checking.ts';
import { jsonOption } from './options.ts';
import { printResult } from './printing.ts';

/** Apart from 1, which says that the command itself failed. */
const DAMAGED_STATUS = 2;

const section = (heading: string, items: string[]): string[] =>
  items.length > 0 ? [heading, ...items.map((item) => `  ${item}`)] : [];

function lossLines({ lost, restored }: Losses): string[] {
  const lostLines = lost.length > 0 ? section('Lost:', lost) : ['Nothing was lost.'];
  return [...section('Restored:', restored), ...lostLines];
}

async function check(path: string, options: { output?: string; json?: boolean }): Promise<void> {
  const { output: into, json = false } = options;
  const recovered = into === undefined ? null : await recoverProject({ path, into });
  const [flaws, written] = [recovered?.flaws ?? checkProject({ path }), into ? [into] : []];
  const sound = flaws.length === 0;
  const lines = sound
    ? [`${path}: Nothing is wrong with it.`]
    : [
        ...section(`${path} is damaged, and is left as it is:`, flaws),
        ...(recovered ? lossLines(recovered) : ['Add -o NEW.earbar to recover what is left.']),
      ];
  printResult(json, { sound, flaws, ...recovered, written }, { lines, warnings: [] }, written);
  if (!sound) process.exitCode = DAMAGED_STATUS;
}

export function addCheckCommand(group: Command): void {
  group
    .command('check')
    .description(
      'Say what is wrong with a project, without writing to it. The exit status is 2 if it is damaged.',
    )
    .argument('<project>', 'An .earbar file.')
    .option('-o, --output <project>', 'A new project to recover it into, labels first.')
    .addOption(jsonOption())
    .action(check);
}

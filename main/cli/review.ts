import type { Command } from 'commander';
import { addRemarkCommands } from './remarks.ts';

export function addReviewCommands(program: Command): void {
  const group = program
    .command('review')
    .description('Send a project out for review, and take the remarks back in.');
  const commands: ((group: Command) => void)[] = [addRemarkCommands];
  for (const add of commands) add(group);
}

import type { Command } from 'commander';

export function addReviewCommands(program: Command): void {
  const group = program
    .command('review')
    .description('Send a project out for review, and take the remarks back in.');
  const commands: ((group: Command) => void)[] = [];
  for (const add of commands) add(group);
}

import type { Command } from 'commander';
import { addRemarkCommands } from './remarks.ts';
import { addReviewExport } from './review-export.ts';

export function addReviewCommands(program: Command): void {
  const group = program
    .command('review')
    .description('Send a project out for review, and take the remarks back in.');
  addReviewExport(group);
  addRemarkCommands(group);
}

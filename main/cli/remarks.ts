import type { Command } from 'commander';
import { ANY_FILE } from '../files/scope.ts';
import { Project } from '../project/project.ts';
import { importReply } from '../review/replies.ts';
import { reviewStatus, statusReport } from '../review/status.ts';
import { jsonOption } from './options.ts';
import { printResult } from './printing.ts';

async function takeReply(path: string, reply: string, { json = false }): Promise<void> {
  const project = new Project(path);
  const imported = await importReply(project, ANY_FILE, reply).finally(() => project.close());
  printResult(json, imported, { lines: [imported.summary], warnings: imported.warnings }, []);
}

function showStatus(path: string, { json = false }): void {
  const project = new Project(path, 'read');
  try {
    const status = project.read(reviewStatus);
    printResult(json, status, statusReport(status), []);
  } finally {
    project.close();
  }
}

export function addRemarkCommands(group: Command): void {
  group
    .command('import')
    .description(
      "Put a reviewer's comments and statuses in place. Those it has are not added again.",
    )
    .argument('<project>', 'The .earbar file that was reviewed, or a copy of it.')
    .argument('<reply>', 'The .earbar-reply file that the reviewer saved.')
    .addOption(jsonOption())
    .action(takeReply);
  group
    .command('status')
    .description('List the open threads, and the statuses of the structures and trajectories.')
    .argument('<project>', 'An .earbar file.')
    .addOption(jsonOption())
    .action(showStatus);
}

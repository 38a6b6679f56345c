import { Command } from 'commander';
import { VERSION } from '../installation.ts';
import { OPERATIONS } from '../operations/index.ts';
import { addAppCommands } from './app.ts';
import { addDicomCommands } from './dicom.ts';
import { addOperation } from './operations.ts';
import { addProjectCommands } from './projects.ts';
import { addReviewCommands } from './review.ts';
import { addTemplateCommands } from './templates.ts';

export function createProgram(): Command {
  const program = new Command('earbar')
    .description(
      'Macaque brain atlases. Without a command it opens the app. Earbar is a research tool, not a medical device.',
    )
    .version(VERSION, '-V, --version', 'Print the version.')
    .helpOption('-h, --help', 'Print this help.')
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see how the command is used.');
  addAppCommands(program);
  addProjectCommands(program);
  addReviewCommands(program);
  addTemplateCommands(program);
  addDicomCommands(program);
  for (const operation of OPERATIONS) addOperation(program, operation);
  return program;
}

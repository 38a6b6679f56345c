import type { Command } from 'commander';
import { createProgram } from './program.ts';

function section(command: Command, name: string): string[] {
  const help = command.createHelp();
  const isGroup = command.parent && command.commands.length > 0;
  const below = command.commands.flatMap((each) => section(each, `${name} ${each.name()}`));
  if (isGroup) return below;
  const rows = [
    ...help.visibleArguments(command).map((each) => [each.name(), each.description]),
    ...command.options.map((each) => [
      each.flags,
      (each.mandatory ? 'Required. ' : '') + each.description,
    ]),
  ].map(([term, text]) => `| \`${term.replaceAll('|', '\\|')}\` | ${text} |`);
  const usage = `\`${name} ${command.usage()}\``;
  const table = ['| Argument | Meaning |', '| --- | --- |', ...rows].join('\n');
  return [`## ${name}`, usage, command.description(), table, ...below];
}

/** The reference page, from the declarations that also give --help. */
export function commandManual(): string {
  const lead = '`npm run manual` writes this page. [Scripting](scripting.md) describes the output.';
  return `${['# Commands', lead, ...section(createProgram(), 'earbar')].join('\n\n')}\n`;
}

import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Added, Listing } from '../../core/api/library.ts';
import { FACT_TITLES, FACTS, isRepeatable, ROLE_TITLES } from '../../core/library/roles.ts';
import type { Facts, Role, TemplateFile } from '../../core/library/roles.ts';
import { Problem } from '../../core/problem.ts';
import { ANY_FILE } from '../files/scope.ts';
import { findLayout } from '../files/template-layout.ts';
import { readLayout } from '../files/templates.ts';
import { Pool } from '../jobs/pool.ts';
import { entryMeant } from '../library/finding.ts';
import { libraryFolder, withStaging } from '../library/folders.ts';
import { listingOf, listingOfLayout, listTemplates } from '../library/listing.ts';
import { addDownloadCommand } from './downloading.ts';
import { interruptibly } from './interrupting.ts';
import { removeFromLibrary } from '../library/pairs.ts';
import { collect, jsonOption } from './options.ts';
import { printResult, withProgress } from './printing.ts';
import { addPairCommands } from './template-pairs.ts';

type Json = { json?: boolean };
type AddOptions = Json &
  Partial<Facts & Record<Role, string[]>> & { name?: string; table?: string[] };

const ROLE_HELP: Partial<Record<Role, string>> = {
  t1: 'The T1 of the whole head.',
  brain: 'The T1 of the stripped brain.',
  t2: 'The T2.',
  mask: 'The brain mask.',
  tissue: 'The tissue classes, as labels.',
  csf: 'The prior probability of CSF.',
  grey: 'The prior probability of grey matter.',
  white: 'The prior probability of white matter.',
  atlas: 'An atlas.',
  region: 'Another mask.',
  map: 'Another probability map.',
  surface: 'A surface.',
  landmarks: 'Named landmarks.',
};
const FLAGGED = Object.keys(ROLE_HELP) as Role[];

function listingLines(listing: Listing): string[] {
  const { name, folder, variants, files, problem } = listing;
  const rows = [
    ...FACTS.map((fact) => [FACT_TITLES[fact], listing[fact]]),
    ['Folder', folder],
    ...(variants.length > 0 ? [['Variants', variants.join(', ')]] : []),
    ...files.map(({ role, file, table }) => [
      ROLE_TITLES[role],
      table ? `${file}, with ${table}` : file,
    ]),
    ...(problem ? [['Problem', problem]] : []),
  ];
  const width = Math.max(...rows.map(([title]) => title.length));
  return [name, ...rows.map(([title, text]) => `  ${title.padEnd(width)}  ${text}`)];
}

function filesOf({ table: tables = [], ...options }: AddOptions): TemplateFile[] {
  if (tables.length > 0 && tables.length !== options.atlas?.length) {
    const remedy = 'Give a --table for each --atlas, in the same order, and "" for none.';
    throw new Problem('The tables do not match the atlases in number.', remedy);
  }
  return FLAGGED.flatMap((role) =>
    (options[role] ?? []).map((file, n) => {
      return { role, file, ...(role === 'atlas' && tables[n] && { table: tables[n] }) };
    }),
  );
}

async function add(path: string, options: AddOptions): Promise<void> {
  const { name, space, origin, citation, terms, json = false } = options;
  const description = { name, space, origin, citation, terms, files: filesOf(options) };
  const result = await interruptibly((signal) =>
    withStaging((staging) =>
      withProgress((onProgress) =>
        new Pool().run(
          'takeIn',
          { scope: ANY_FILE, path, staging, description },
          { signal, onProgress },
        ),
      ),
    ),
  );
  printAdded(result as Added, json);
}

function printAdded({ added, notes, warnings }: Added, json: boolean): void {
  const [first, ...rest] = listingLines(added);
  printResult(json, added, { lines: [`Added ${first}`, ...rest, ...notes], warnings }, []);
}

async function list({ json = false }: Json): Promise<void> {
  const templates = await listTemplates();
  const rows = templates.map(({ name, space, origin }) => [name, space, origin]);
  const table = rows.length > 0 ? { columns: ['Name', 'Space', 'Origin'], rows } : undefined;
  const lines = table ? [] : [`${libraryFolder()} holds no template. See "earbar template add".`];
  const warnings = templates.flatMap(({ problem }) => problem ?? []);
  printResult(json, templates, { lines, table, warnings }, []);
}

async function listingOfFolder(folder: string): Promise<Listing> {
  const layout = await findLayout(ANY_FILE, folder);
  const { roles } = await readLayout(ANY_FILE, folder, layout);
  return listingOfLayout(resolve(folder), { ...layout, files: roles });
}

async function show(given: string, { json = false }: Json): Promise<void> {
  const entry = entryMeant(given);
  const listing = await (entry ? listingOf(entry) : listingOfFolder(given));
  printResult(json, listing, { lines: listingLines(listing), warnings: [] }, []);
}

async function remove(given: string, { json = false }: Json): Promise<void> {
  const { name, folder, isOwn } = await removeFromLibrary(given);
  const line = `Removed ${name}${isOwn ? ", with the library's copy of it" : `. ${folder} is untouched`}.`;
  printResult(json, { removed: name, deletedFiles: isOwn }, { lines: [line], warnings: [] }, []);
}

export function addTemplateCommands(program: Command): void {
  const group = program
    .command('template')
    .description('Keep a library of templates, and move between them.');
  const command = (name: string, description: string): Command =>
    group.command(name).description(description);
  command('list', "List the library's templates.").addOption(jsonOption()).action(list);
  const adding = command(
    'add',
    'Add a template to the library. With --t1 or --brain, only the files that flags name are used; otherwise flags add to what is recognised.',
  )
    .argument('<path>', 'A folder, which stays where it is, or a .tgz or .zip.')
    .option('--name <name>', 'What --template will call it.');
  for (const role of FLAGGED) {
    const help = `${ROLE_HELP[role]}${isRepeatable(role) ? ' It can be repeated.' : ''}`;
    adding.option(`--${role} <file>`, help, collect);
  }
  adding.option('--table <file>', 'The label table of each --atlas, in the same order.', collect);
  for (const fact of FACTS) adding.option(`--${fact} <text>`, `Its ${fact}, in words.`);
  adding.addOption(jsonOption()).action(add);
  addDownloadCommand(group, printAdded);
  command('show', "Show a template's space, origin, citation, terms and files.")
    .argument('<template>', 'A name in the library, or a folder.')
    .addOption(jsonOption())
    .action(show);
  command(
    'remove',
    'Take a template and its pairs out of the library. Your own folder is never deleted.',
  )
    .argument('<name>', 'Its name in the library.')
    .addOption(jsonOption())
    .action(remove);
  addPairCommands(group);
}

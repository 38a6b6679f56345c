import { randomUUID } from 'node:crypto';
import { Option, type Command } from 'commander';
import { CHOICES, type Choice, type Item } from '../../core/merging/items.ts';
import type { Choices } from '../../core/merging/layer.ts';
import { mergeEdit, settleCopy, weighCopy, type Decision } from '../../core/merging/project.ts';
import { Problem } from '../../core/problem.ts';
import { counted, listed } from '../../core/wording.ts';
import { VERSION } from '../installation.ts';
import { baselineNow, openBeside, withProject } from '../project/baseline.ts';
import { historyOf } from '../project/journal.ts';
import { readOtherCopy } from '../project/other-copy.ts';
import { Project } from '../project/project.ts';
import { insertRemarks } from '../project/remarks.ts';
import { collect, jsonOption } from './options.ts';
import { openLayers, pairOption, partnersFrom } from './pairing.ts';
import { printResult } from './printing.ts';

interface Options {
  prefer?: Choice;
  choose?: string[];
  pair?: string[];
  afresh?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

function choicesFrom(items: readonly Item[], { prefer, choose = [] }: Options): Choices {
  const preferred = items
    .filter(({ conflict, options }) => conflict && prefer && options.includes(prefer))
    .map(({ key }) => [key, prefer]);
  const chosen = choose.map((text) => {
    const [key, choice] = text.split('=');
    const item = items.find((each) => each.key === key);
    if (!item) throw new Problem(`There is no choice "${key}".`, 'List them with --dry-run.');
    if (item.options.some((option) => option === choice)) return [key, choice];
    throw new Problem(`"${text}" is no answer.`, `End it in =${item.options.join(' or =')}.`);
  });
  return Object.fromEntries([...preferred, ...chosen]);
}

function requireChosen(path: string, decisions: readonly Decision[]): void {
  const open = decisions.filter(({ choice }) => !choice).map(({ key }) => key);
  if (open.length === 0) return;
  throw new Problem(
    `${path}: Nothing is merged, because of ${counted(open.length, 'open conflict')}: ${listed(open)}.`,
    'Read them with --dry-run, then answer with --choose or --prefer.',
  );
}

function mergeInto(project: Project, other: string, options: Options): void {
  const copy = withProject(openBeside(project, other), (opened) => readOtherCopy(project, opened));
  const [own, views] = [baselineNow(project), project.view().layers];
  const partners = partnersFrom(own, copy, options.pair);
  const merge = weighCopy(openLayers(own), copy, partners, options.afresh);
  const choices = choicesFrom(
    merge.layers.flatMap((each) => each.merge.items),
    options,
  );
  const outcome = settleCopy(merge, choices, ({ id }) => views[id]?.locked ?? []);
  const { decisions, changes, remarks, notes } = outcome;
  const merged = !options.dryRun && changes.length > 0;
  if (!options.dryRun) {
    requireChosen(other, decisions);
    project.write((db) => {
      const write = { revision: historyOf(db).revision, key: randomUUID() };
      if (merged) project.commit(write, mergeEdit(merge, outcome, VERSION));
      insertRemarks(db, remarks);
    });
  }
  const since = options.afresh ? null : copy.since;
  const lines = [
    since ? `Changes count from ${since}.` : 'Without a common past, every difference is a choice.',
    merged ? `Merged as step ${project.read(historyOf).revision}.` : 'No label is changed.',
    ...(remarks[0] ? [`The other copy has ${counted(remarks.length, 'new remark')}.`] : []),
  ];
  const rows = decisions.map(({ key, name, text, choice, locked, options: offered }) => [
    key,
    locked ? 'locked' : (choice ?? `${offered.join('|')}?`),
    name,
    text,
  ]);
  const terms = merge.layers.flatMap(({ layer }) => layer.notice || []);
  const table = { columns: ['Key', 'Choice', 'Name', 'What differs'], rows };
  const report = { lines, warnings: [...new Set([...notes, ...terms])], ...(rows[0] && { table }) };
  const data = { merged, since, decisions, remarks: remarks.length, notes };
  printResult(options.json ?? false, data, report, []);
}

export function addMergeCommand(group: Command): void {
  group
    .command('merge')
    .description(
      "Take another copy's structures and remarks into a project, as one step that can be undone.",
    )
    .argument('<project>', 'The .earbar file to change.')
    .argument('<other>', 'The other copy, which is only read.')
    .option('--dry-run', 'List the proposals and conflicts with their keys, and change nothing.')
    .option('--choose <key=choice>', 'Answer one of them: mine, theirs or both.', collect)
    .addOption(
      new Option('--prefer <choice>', 'Answer every other conflict that offers it.').choices(
        CHOICES,
      ),
    )
    .option('--afresh', 'Ignore the common past, so that every difference is a choice.')
    .addOption(pairOption())
    .addOption(jsonOption())
    .action((path: string, other: string, options: Options) =>
      withProject(new Project(path, options.dryRun ? 'read' : 'edit'), (project) =>
        mergeInto(project, other, options),
      ),
    );
}

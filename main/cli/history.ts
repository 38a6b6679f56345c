import { Option, type Command } from 'commander';
import type { Sizes, StructureToRestore } from '../../core/api/history.ts';
import { describeSummary } from '../../core/history/summary.ts';
import { dateAndTime, describeSitting, PAGE_STEPS } from '../../core/history/timeline.ts';
import { Problem } from '../../core/problem.ts';
import { byteSize, listed, nearestWord } from '../../core/wording.ts';
import { compact, copyWithoutHistory } from '../project/compacting.ts';
import { historyOf, lastRevision } from '../project/journal.ts';
import { readLayers } from '../project/layers.ts';
import { Project } from '../project/project.ts';
import { proposeRestoring } from '../project/restoring.ts';
import { netSummary, readEntries, readSittings } from '../project/timeline.ts';
import { findRevision, nameVersion, readVersions } from '../project/versions.ts';
import { jsonOption, wholeNumber } from './options.ts';
import { printResult } from './printing.ts';

type Options<More> = Partial<More & { json: boolean }>;

/** A command's action on the project that its first argument names. */
function on<Rest extends unknown[]>(
  purpose: 'edit' | 'read',
  work: (project: Project, ...rest: Rest) => unknown,
): (path: string, ...rest: Rest) => Promise<void> {
  return async (path, ...rest) => {
    const project = new Project(path, purpose);
    try {
      await work(project, ...rest);
    } finally {
      project.close();
    }
  };
}

const stepOf = (project: Project, text?: string): number =>
  project.read((db) => (text === undefined ? lastRevision(db) : findRevision(db, text)));

/** As it is, or as it was at a version or a step. */
export function openToRead(path: string, at?: string): Project {
  const project = new Project(path, 'read');
  if (at === undefined) return project;
  try {
    return project.at(stepOf(project, at));
  } finally {
    project.close();
  }
}

function history(project: Project, options: Options<{ at: string; steps: number }>): void {
  const { json = false, steps = PAGE_STEPS } = options;
  const last = stepOf(project, options.at);
  const entries = readEntries(project, last - steps + 1, last);
  const [versions, all] = [project.read(readVersions), project.read(readSittings)];
  const sittings = all
    .filter((sitting) => sitting.first <= last && sitting.last > last - steps)
    .map((sitting) => ({ ...sitting, summary: netSummary(project, sitting.first, sitting.last) }))
    .reverse();
  const width = String(last).length;
  const lines = sittings.flatMap((sitting) => [
    `${sitting.author}, ${describeSitting(sitting)}: ${describeSummary(sitting.summary)}`,
    ...entries
      .filter(({ revision }) => revision >= sitting.first && revision <= sitting.last)
      .map(({ revision, title, summary }) => {
        const name = versions.find((each) => each.revision === revision)?.name;
        return `  ${String(revision).padStart(width)}  ${name ? `[${name}] ` : ''}${title}: ${describeSummary(summary)}`;
      }),
  ]);
  if (all[0] && all[0].first <= last - steps)
    lines.push(`--at ${last - steps} lists earlier steps.`);
  printResult(json, { sittings, entries, versions }, { lines, warnings: [] }, []);
}

function version(
  project: Project,
  name: string | undefined,
  { json = false, at, remove }: Options<{ at: string; remove: boolean }>,
): void {
  if (name === undefined && (remove || at !== undefined))
    throw new Problem(`${project.path}: No version is named.`, 'Give its name after the project.');
  if (name !== undefined) {
    const revision = stepOf(project, remove ? name : at);
    project.write((db) => nameVersion(db, revision, remove ? null : name));
  }
  const versions = project.read(readVersions);
  const rows = versions.map((each) => [
    each.revision,
    each.name,
    each.author,
    dateAndTime(each.time),
  ]);
  const report = rows[0]
    ? { lines: [], table: { columns: ['Step', 'Version', 'Named by', 'On'], rows } }
    : { lines: ['No version has a name.'] };
  printResult(json, versions, { ...report, warnings: [] }, []);
}

/** Names are those of that moment. The locks are those of the project's view. */
function structureIn(
  project: Project,
  revision: number,
  text: string,
  layerText?: string,
): StructureToRestore {
  const view = project.view();
  const fits = (wanted: string, ...names: (string | number)[]): boolean =>
    names.some((name) => String(name).toLowerCase() === wanted.toLowerCase());
  return project.readAt(revision, (db) => {
    const all = readLayers(db).filter((layer) => layer.kind === 'labels');
    const layers = all.filter(({ id, name }) => !layerText || fits(layerText, id, name));
    if (layerText && !layers[0]) {
      const names = listed(all.map(({ name }) => `"${name}"`));
      throw new Problem(`It had no label layer "${layerText}" then.`, names && `It had ${names}.`);
    }
    const labels = layers.flatMap((layer) =>
      layer.table.labels.map((label) => ({ ...label, layer })),
    );
    const found = labels.filter(({ id, name, abbreviation }) =>
      fits(text, id, name, abbreviation || id),
    );
    if (!found[0]) {
      const near = nearestWord(
        text,
        labels.map(({ name }) => name),
      );
      throw new Problem(
        `It had no structure "${text}" then.`,
        near ? `Is "${near}" meant?` : 'Give its name or id.',
      );
    }
    if (found[1]) {
      const choices = listed(
        found.map(({ id, layer }) => `--structure ${id} --layer ${layer.id} (${layer.name})`),
      );
      throw new Problem(`Several structures answer to "${text}".`, `Give one of ${choices}.`);
    }
    const [{ id, layer }] = found;
    return { layer: layer.id, id, locked: view.layers[layer.id]?.locked ?? [] };
  });
}

function restore(
  project: Project,
  text: string,
  { json = false, structure, layer }: Options<{ structure: string; layer: string }>,
): void {
  if (layer !== undefined && structure === undefined)
    throw new Problem('--layer only says where a structure is.', 'Give --structure too.');
  const from = stepOf(project, text);
  const wanted = structure === undefined ? undefined : structureIn(project, from, structure, layer);
  const { edit, summary, warnings } = proposeRestoring(project, from, wanted);
  const write = { revision: project.read(historyOf).revision, key: crypto.randomUUID() };
  const revision = edit.changes[0] ? project.commit(write, edit).revision : null;
  const line = revision
    ? `Step ${revision}, ${edit.title}: ${describeSummary(summary)}`
    : 'Nothing differs, so no step was added.';
  printResult(json, { revision, summary }, { lines: [line], warnings }, []);
}

function printSizes(json: boolean, { before, after }: Sizes, written: string[] = []): void {
  const lines = [`From ${byteSize(before)} to ${byteSize(after)}.`];
  const data = { bytesBefore: before, bytesAfter: after, ...(written[0] && { written }) };
  printResult(json, data, { lines, warnings: [] }, written);
}

async function copy(
  project: Project,
  out: string,
  { json = false, withoutHistory }: Options<{ withoutHistory: boolean }>,
): Promise<void> {
  if (withoutHistory) return printSizes(json, await copyWithoutHistory(project, out), [out]);
  await project.copyTo(out);
  printResult(json, { written: [out] }, { lines: [], warnings: [] }, [out]);
}

export const atOption = (what: string): Option =>
  new Option('--at <version|step>', `${what} A version's name, or a step's number.`);

export function addHistoryCommands(group: Command): void {
  const command = (name: string, description: string): Command =>
    group.command(name).description(description).argument('<project>', 'An .earbar file.');
  command('history', 'List the last steps by author and sitting, with what each changed.')
    .addOption(atOption('End the list there.'))
    .option('--steps <n>', `How many to list. Default: ${PAGE_STEPS}.`, wholeNumber(1, 1e6))
    .addOption(jsonOption())
    .action(on('read', history));
  command('version', 'Name the last step as a version, and list the versions.')
    .argument('[name]', 'Without it, they are only listed.')
    .addOption(atOption('Name or rename that one instead.'))
    .addOption(new Option('--remove', 'Take the name away. The step stays.').conflicts('at'))
    .addOption(jsonOption())
    .action((path: string, name: string | undefined, options: object) =>
      on(name === undefined ? 'read' : 'edit', version)(path, name, options),
    );
  command(
    'restore',
    'Bring back a version, or one structure of it, as a new step that can be undone.',
  )
    .argument('<version|step>', "A version's name, or a step's number.")
    .option('--structure <name|id>', 'Only this structure, with its parts. Locks are respected.')
    .option('--layer <name|id>', 'Its layer, if several have such a structure.')
    .addOption(jsonOption())
    .action(on('edit', restore));
  command('compact', 'Give back the space that nothing uses. The history and undo stay whole.')
    .addOption(jsonOption())
    .action(
      on('edit', (project, { json = false }: Options<object>) =>
        printSizes(json, compact(project)),
      ),
    );
  command('copy', 'Copy a project, also while it is open.')
    .argument('<out>', 'The project to write, ending in .earbar.')
    .option('--without-history', 'Leave out the steps, the versions and the removed layers.')
    .addOption(jsonOption())
    .action(on('read', copy));
}

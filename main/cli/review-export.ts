import type { Command } from 'commander';
import { about, Problem } from '../../core/problem.ts';
import { lackedBy, wholeChoice, type Choice } from '../../core/review-file/choice.ts';
import { ROUNDING } from '../../core/review-file/images.ts';
import { byteSize, listed } from '../../core/wording.ts';
import { Pool } from '../jobs/pool.ts';
import { Project } from '../project/project.ts';
import { findRevision } from '../project/versions.ts';
import type * as Gathering from '../review-file/gathering.ts';
import { requireAccepted, requireReviewPath } from '../review-file/permitting.ts';
import { collect, jsonOption, threadsOption } from './options.ts';
import { printResult, withProgress } from './printing.ts';

interface Options {
  output?: string;
  layer?: string[];
  surface?: string[];
  plan?: string[];
  surfaces: boolean;
  plans: boolean;
  compare?: string;
  exact?: boolean;
  acceptTerms?: boolean;
  dryRun?: boolean;
  threads?: number;
  json?: boolean;
}

function idsOf<Id>(noun: string, all: readonly { id: Id; name: string }[], wanted: string[]): Id[] {
  return wanted.map((text) => {
    const named = all.filter(({ name }) => name === text);
    const found = named.length > 0 ? named : all.filter(({ id }) => String(id) === text);
    if (found.length === 1) return found[0].id;
    const known = (found[0] ? found : all).map(({ id, name }) => `"${name}" (id ${String(id)})`);
    throw new Problem(
      `It has ${found[0] ? 'more than one' : 'no'} ${noun} "${text}".`,
      known[0] && `Give a name or an id: ${listed(known, 20)}.`,
    );
  });
}

/** Unless plans are named, those that lack something are left out with a warning. */
function choiceOf(
  project: Project,
  options: Options,
  { offerOf }: typeof Gathering,
): [Choice, string[]] {
  const { layer, surface, plan, compare, exact = false } = options;
  const offer = project.read(offerOf);
  const whole = wholeChoice(offer);
  const sources = {
    layers: layer ? idsOf('layer', offer.layers, layer) : whole.layers,
    surfaces: idsOf('surface', offer.surfaces, surface ?? []),
  };
  if (!surface && options.surfaces) sources.surfaces = whole.surfaces;
  const [plans, warnings] = [idsOf('plan', offer.plans, plan ?? []), [] as string[]];
  for (const each of !plan && options.plans ? offer.plans : []) {
    const lacking = lackedBy(each, offer, sources);
    if (lacking.length === 0) plans.push(each.id);
    else warnings.push(`The plan "${each.name}" is left out, as it rests on ${listed(lacking)}.`);
  }
  const earlier = compare === undefined ? null : project.read((db) => findRevision(db, compare));
  return [{ ...sources, plans, earlier, exact }, warnings];
}

async function gather(
  source: string,
  options: Options,
  path?: string,
): Promise<[Gathering.Gathered, string[]]> {
  // It brings planning's mesh libraries, which no other command should wait for.
  const gathering = await import('../review-file/gathering.ts');
  const project = new Project(source, 'read');
  try {
    if (path) requireReviewPath(project, path);
    let found: [Choice, string[]];
    try {
      found = choiceOf(project, options, gathering);
    } catch (error) {
      throw about(project.path, error);
    }
    const gathered = gathering.gatherReview(project, found[0]);
    if (path && !options.acceptTerms) requireAccepted(project, gathered.about.terms, []);
    return [gathered, found[1]];
  } finally {
    project.close();
  }
}

async function exportReview(source: string, options: Options): Promise<void> {
  const path = options.dryRun ? undefined : options.output;
  if (!path && !options.dryRun)
    throw new Problem(
      'No file to write is named.',
      'Give -o OUT.html, or --dry-run for its size alone.',
    );
  const [gathered, warnings] = await gather(source, options, path);
  const { bytes, items, rounded } = await withProgress((onProgress) =>
    new Pool(options.threads).run('writeReview', { gathered, path }, { onProgress }),
  );
  const [{ revision, earlier, terms }, written] = [gathered.about, path ? [path] : []];
  const contents = items.map(({ kind, id, name, bytes }) => ({
    kind: kind.slice(0, -1),
    id,
    name,
    bytes,
  }));
  const lines = [
    `The review file takes ${byteSize(bytes)}.`,
    ...(earlier ? [`It holds the comparison with ${earlier.title}.`] : []),
    ...(rounded[0] ? [`The values of ${listed(rounded)} are rounded ${ROUNDING}.`] : []),
  ];
  const table = {
    columns: ['Holds', 'Kind', 'Size'],
    rows: contents.map((each) => [each.name, each.kind, byteSize(each.bytes)]),
  };
  warnings.push(...terms.map(({ name, notice }) => `${name}: ${notice}`));
  printResult(
    options.json ?? false,
    { written, bytes, revision, earlier, contents, rounded, warnings },
    { lines, warnings, table },
    written,
  );
}

export function addReviewExport(group: Command): void {
  group
    .command('export')
    .description(
      'Write one HTML file that shows the project in any browser, offline, and takes remarks.',
    )
    .argument('<project>', 'An .earbar file.')
    .option('-o, --output <file>', 'The file to write, ending in .html.')
    .option(
      '--layer <name>',
      'A layer to send, by name or id. Repeat it for several. Default: all.',
      collect,
    )
    .option('--surface <name>', 'A surface to send, likewise. Default: all.', collect)
    .option(
      '--plan <name>',
      'A plan to send, likewise. Default: all whose layers and skull are sent.',
      collect,
    )
    .option('--no-surfaces', 'Send no surface but those named.')
    .option('--no-plans', 'Send no plan but those named.')
    .option(
      '--compare <version>',
      "An earlier version to compare with, by its name or its step's number.",
    )
    .option(
      '--exact',
      `Do not round floating-point images, whose values otherwise move ${ROUNDING}.`,
    )
    .option('--accept-terms', 'You have consent to pass on the layers that have terms of use.')
    .option('--dry-run', 'Print the size, and write nothing.')
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(exportReview);
}

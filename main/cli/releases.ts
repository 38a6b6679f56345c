import type { Command } from 'commander';
import { Problem } from '../../core/problem.ts';
import { piecesOf } from '../../core/project/surface.ts';
import { provenanceLines } from '../../core/provenance/lines.ts';
import { detailsSchema, type Details } from '../../core/release/details.ts';
import { counted, listed } from '../../core/wording.ts';
import { Pool } from '../jobs/pool.ts';
import { readLayers } from '../project/layers.ts';
import { readSurfaces } from '../project/pieces.ts';
import type { Project } from '../project/project.ts';
import { provenanceOf } from '../provenance/provenance.ts';
import { release } from '../release/releasing.ts';
import { atOption, openToRead } from './history.ts';
import { collect, jsonOption, threadsOption } from './options.ts';
import { printResult, withProgress } from './printing.ts';

interface Choice {
  layer?: string[];
  at?: string;
  json?: boolean;
}

interface ReleaseOptions extends Choice, Partial<Omit<Details, 'version' | 'authors'>> {
  output: string;
  atlasVersion?: string;
  author?: string[];
  replace?: boolean;
}

/** Without any names, all. */
function named<T extends { name: string }>(path: string, all: T[], names?: string[]): T[] {
  const stray = names?.find((name) => !all.some((each) => each.name === name));
  if (stray === undefined) return all.filter(({ name }) => names?.includes(name) ?? true);
  const known = listed(all.map(({ name }) => `"${name}"`));
  throw new Problem(
    `${path}: It has no such layer as "${stray}".`,
    known && `Choose from ${known}.`,
  );
}

function printProvenance(path: string, { layer, at, json = false }: Choice): void {
  const project = openToRead(path, at);
  try {
    const all = project.read((db) => [...readLayers(db), ...piecesOf(readSurfaces(db))]);
    const data = named(path, all, layer).map(({ id, name }) => {
      return { id, name, ...project.read((db) => provenanceOf(db, id, { paths: true })) };
    });
    const lines = data.flatMap((each) => ['', ...provenanceLines(each)]).slice(1);
    printResult(json, data, { lines, warnings: [] }, []);
  } finally {
    project.close();
  }
}

function detailsFrom(project: Project, { atlasVersion, author, ...rest }: ReleaseOptions): Details {
  const given = Object.entries({ ...rest, version: atlasVersion, authors: author });
  const { data } = detailsSchema.safeParse({
    ...project.view().release,
    ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
  });
  if (data) return data;
  throw new Problem('One of the details is too long.', 'Keep each within 500 letters.');
}

async function writeRelease(path: string, options: ReleaseOptions): Promise<void> {
  const { output, at, replace = false, json = false } = options;
  const project = openToRead(path, at);
  try {
    const labels = project.read(readLayers).filter((layer) => layer.kind === 'labels');
    const chosen = named(path, labels, options.layer);
    const [layers, details] = [chosen.map(({ id }) => id), detailsFrom(project, options)];
    const result = await release(project, { layers, details, path: output, replace }, (contents) =>
      withProgress((onProgress) => new Pool().run('composeRelease', contents, { onProgress })),
    );
    if ('existing' in result)
      throw new Problem(
        `${output}: It holds a release.`,
        'Choose another folder, or add --replace.',
      );
    const warnings = [...new Set(chosen.flatMap(({ notice }) => notice || [])), ...result.warnings];
    const lines = [`Wrote ${counted(result.written.length, 'file')} in ${output}`];
    printResult(json, { written: result.written, warnings }, { lines, warnings }, []);
  } finally {
    project.close();
  }
}

export function addReleaseCommands(group: Command): void {
  group
    .command('provenance')
    .description(
      "Tell each layer's source files with their SHA-256, its operations and hand edits, and a methods paragraph with references.",
    )
    .argument('<project>', 'An .earbar file.')
    .option('--layer <name>', 'Only this layer, shape or overlay. Repeat it for several.', collect)
    .addOption(atOption('Tell of the layers as they were then.'))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(printProvenance);
  group
    .command('release')
    .description(
      'Write the label layers as a BIDS atlas: volumes, tables, meshes, a volume report, methods and checksums. A detail that is not given is as last typed in the app.',
    )
    .argument('<project>', 'An .earbar file.')
    .requiredOption('-o, --output <folder>', 'A new or empty folder.')
    .option('--layer <name>', 'Only this label layer. Repeat it for several.', collect)
    .option('--name <text>', "The atlas's name. Without any, the first layer's.")
    .option('--atlas-version <text>', "The atlas's version.")
    .option('--template <text>', 'The template that it lies in. Without any, as its header says.')
    .option('--template-url <url>', 'Where that template is published.')
    .option('--author <name>', 'An author. Repeat it for several.', collect)
    .option('--licence <text>', 'Its licence, such as CC-BY-4.0.')
    .addOption(atOption('Release the layers as they were then.'))
    .option('--replace', 'Replace an earlier release in that folder.')
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action(writeRelease);
}

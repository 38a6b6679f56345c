import { Option, type Command } from 'commander';
import { sizeText, sphinxNote, voxelText, type SeriesChoice } from '../../core/api/dicom.ts';
import { ANY_FILE } from '../files/scope.ts';
import { Pool } from '../jobs/pool.ts';
import { jsonOption, threadsOption } from './options.ts';
import { printResult, withProgress } from './printing.ts';

const REPAIR = '"earbar header sphinx"';

export interface SeriesOptions {
  series?: string[];
  average?: boolean;
}

interface Options extends SeriesOptions {
  json?: boolean;
  threads?: number;
}

export function addSeriesOptions(command: Command, withoutIds: string): void {
  const summary = `DICOM series by their ids in "dicom list", as in 5,7. Default: ${withoutIds}.`;
  command.addOption(
    new Option('--series <ids>', summary).argParser((text, earlier: string[] = []) => [
      ...earlier,
      ...text.trim().split(/[\s,]+/),
    ]),
  );
  command.option(
    '--average',
    'Align the DICOM series rigidly to the first, and keep only their mean.',
  );
}

export function choiceOf({ series = [], average = false }: SeriesOptions): SeriesChoice {
  return { ids: series, average };
}

async function list(paths: string[], { json = false }: Options): Promise<void> {
  const found = await withProgress((onProgress) =>
    new Pool().run('listSeries', { scope: ANY_FILE, paths }, { onProgress }),
  );
  const series = found.series.map((each) => ({ ...each, thumbnails: undefined }));
  const columns = ['Series', 'Study', 'Kind', 'Description', 'Size', 'Voxel size', 'Files'];
  const rows = series.map((each) => {
    const { id, study, modality, description, files } = each;
    return [id, study, modality, description, sizeText(each), voxelText(each), files];
  });
  const own = series.flatMap(({ id, warnings, problem }) =>
    [...warnings, ...(problem ? [problem] : [])].map((text) => `Series ${id}: ${text}`),
  );
  const lines = [sphinxNote(series, REPAIR) ?? []].flat();
  const report = { lines, warnings: [...found.warnings, ...own], table: { columns, rows } };
  printResult(json, { series, warnings: found.warnings }, report, []);
}

async function convert(paths: string[], options: Options & { output: string }): Promise<void> {
  const request = { paths, folder: options.output, ...choiceOf(options) };
  const { written, warnings, positions } = await withProgress((onProgress) =>
    new Pool(options.threads).run('writeSeries', request, { onProgress }),
  );
  const lines = [sphinxNote(positions, REPAIR) ?? []].flat();
  printResult(options.json ?? false, { written, warnings }, { lines, warnings }, written);
}

export function addDicomCommands(program: Command): void {
  const group = program.command('dicom').description('List and convert DICOM series.');
  const command = (name: string, summary: string): Command =>
    group
      .command(name)
      .description(summary)
      .argument(
        '<folders...>',
        'Folders, searched to any depth. A DICOM file stands for its series.',
      );
  const listing = command(
    'list',
    'List the series with their sizes, and what is doubtful in them.',
  );
  const converting = command('convert', "Write series as NIfTI, without the patient's fields.");
  converting.requiredOption('-o, --output <folder>', 'The folder to write into.');
  addSeriesOptions(converting, 'all');
  listing.addOption(threadsOption()).addOption(jsonOption()).action(list);
  converting.addOption(threadsOption()).addOption(jsonOption()).action(convert);
}

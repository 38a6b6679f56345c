import { join } from 'node:path';
import type { Series, SeriesChoice } from '../../core/api/dicom.ts';
import { about, Problem } from '../../core/problem.ts';
import { fileNameFor } from '../../core/project/naming.ts';
import { listed } from '../../core/wording.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import { refuseToReplace } from '../files/atomic.ts';
import { ANY_FILE, type Scope } from '../files/scope.ts';
import { writeVolume } from '../files/volumes.ts';
import { packImage, type PackedLayer } from '../project/packing.ts';
import { averageScans } from '../registration/averaging.ts';
import {
  groupIdOf,
  offerOf,
  onlyScan,
  partsOf,
  scanOf,
  type Offer,
  type Scan,
} from './choosing.ts';
import { animalWarnings } from './grouping.ts';

const fileNameOf = ({ name }: Scan): string => fileNameFor(name.replace(/,? /g, '_'));
const allIds = ({ groups }: Offer): string[] => groups.map(({ id }) => id);

async function averageOf(offer: Offer, ids: string[], context: Context): Promise<Scan> {
  const scans: (Scan & { id: string })[] = [];
  for await (const part of partsOf(offer, ids))
    scans.push({ ...scanOf({ ...offer, warnings: [] }, part), id: part.id });
  try {
    const named = scans.map(({ name, volume }) => ({ name: `Series ${name}`, value: volume }));
    const { volume, repeats, warnings } = averageScans(named, 'cubic', context);
    const used = scans.filter((_, n) =>
      repeats.some(({ input, problem }) => input === n && !problem),
    );
    const own = used.flatMap((scan) =>
      scan.volume.warnings.map((text) => `Series ${scan.name}: ${text}`),
    );
    const groups = offer.groups.filter((group) =>
      used.some(({ id }) => groupIdOf(id) === group.id),
    );
    warnings.push(...animalWarnings(groups));
    return {
      name: `Average of series ${listed(
        used.map(({ id }) => id),
        8,
      )}`,
      volume: { ...volume, warnings: [...warnings, ...offer.warnings, ...own] },
      sources: used.flatMap(({ sources }) => sources),
    };
  } catch (error) {
    throw about(offer.subject, error);
  }
}

/** With `passOver`, a series that cannot be converted is told to it and does not stop the others. */
async function* scansOf(
  offer: Offer,
  { ids, average }: SeriesChoice,
  context: Context,
  passOver?: (problem: string) => void,
): AsyncGenerator<Scan> {
  if (average) return yield await averageOf(offer, ids.length > 0 ? ids : allIds(offer), context);
  if (ids.length === 0) return yield await onlyScan(offer);
  let done = 0;
  for await (const part of partsOf(offer, ids)) {
    if (passOver && typeof part.outcome === 'string')
      passOver(`Series ${part.id}: ${part.outcome}`);
    else yield scanOf(offer, part);
    reportProgress(context.control, Math.min(1, ++done / ids.length));
  }
}

/** The layers have no path, as a DICOM folder is usually named after its animal. */
export async function importSeries(
  scope: Scope,
  paths: string[],
  choice: SeriesChoice = { ids: [], average: false },
  context: Context,
): Promise<PackedLayer[]> {
  const layers: PackedLayer[] = [];
  const isChosen = choice.ids.length > 0 || choice.average;
  if (isChosen && paths.length === 0)
    throw new Problem('None of the files is DICOM.', 'Leave out --series and --average.');
  if (paths.length === 0) return layers;
  const offer = await offerOf(scope, paths);
  // With no choice made, each folder or file may bring one series.
  const isOneEach = !isChosen && offer.groups.length <= paths.length;
  for (const groups of isOneEach ? offer.groups.map((group) => [group]) : [offer.groups]) {
    for await (const scan of scansOf({ ...offer, groups }, choice, context)) {
      const { name, volume, sources } = scan;
      const { warnings } = volume;
      layers.push(
        packImage(volume, { name, fileName: fileNameOf(scan), sourcePath: '', sources, warnings }),
      );
    }
  }
  return layers;
}

export interface SeriesWriting extends SeriesChoice {
  paths: string[];
  folder: string;
}

/** Writes each series before it reads the next. Without ids, all that can be converted. */
export async function writeSeries(
  { paths, folder, ids, average }: SeriesWriting,
  context: Context,
): Promise<{ written: string[]; warnings: string[]; positions: Pick<Series, 'position'>[] }> {
  const offer = await offerOf(ANY_FILE, paths);
  const [written, warnings] = [[] as string[], [...offer.warnings]];
  const passOver = ids.length > 0 ? undefined : (problem: string): number => warnings.push(problem);
  const choice = { ids: ids.length > 0 ? ids : allIds(offer), average };
  const inputs = offer.groups.flatMap((group) => group.paths);
  for await (const scan of scansOf({ ...offer, warnings: [] }, choice, context, passOver)) {
    const path = join(folder, fileNameOf(scan));
    refuseToReplace(inputs, [path]);
    warnings.push(...(await writeVolume(path, scan.volume)));
    written.push(path);
    warnings.push(...scan.volume.warnings.map((text) => `${path}: ${text}`));
  }
  if (written.length === 0) throw new Problem(`${offer.subject}: ${warnings.join(' ')}`);
  return { written, warnings, positions: offer.groups.map(({ position }) => ({ position })) };
}

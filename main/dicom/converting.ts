import { createHash } from 'node:crypto';
import { planNifti, readNifti } from '../../core/formats/nifti/read.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import type { SourceFile } from '../../core/provenance/record.ts';
import { sidesAreKnown, type Volume } from '../../core/volume.ts';
import { byteSize, counted } from '../../core/wording.ts';
import { firstBytes } from '../files/bytes.ts';
import { sizeOf, type Scope } from '../files/scope.ts';
import { dcm2niix } from './dcm2niix.ts';
import type { Group } from './grouping.ts';
import { hasAllPixels, parse, planesOf } from './headers.ts';
import { failureIn, partName, warningsIn } from './log.ts';
import { isPlainSlice, straightened, type DicomFile } from './ordering.ts';
import { restacked } from './placing.ts';
import { areParallel, fits, MISPLACED, stackOf, type Stack } from './stacking.ts';

/** WebAssembly gives dcm2niix 2 GB, in which it holds a series up to twice. */
const MOST_BYTES = 1e9;
const MOST_TILT_DEG = 0.1;

/** One of the volumes that a series gives, such as an echo, or why there is none. */
export interface Part {
  id: string;
  description: string;
  /** Stands for all the files, whose names may be the patient's. */
  source: SourceFile;
  outcome: Volume | string;
}

/** Files whose slices are parallel. */
type Batch = DicomFile[];

const sha256 = (data: Uint8Array | string): string =>
  createHash('sha256').update(data).digest('hex');

/** The whole files, each once, with the parallel ones together. */
async function readBatches(
  scope: Scope,
  paths: string[],
): Promise<{ batches: Batch[]; cutOff: number; bytes: number; hashes: Set<string> }> {
  const size = paths.reduce((sum, path) => sum + sizeOf(scope, path), 0);
  if (size > MOST_BYTES) {
    throw new Problem(
      `It has ${byteSize(size)}, and Earbar converts a series of up to ${byteSize(MOST_BYTES)}.`,
      'Convert it with dcm2niix itself.',
    );
  }
  const read = { batches: [] as Batch[], cutOff: 0, bytes: 0, hashes: new Set<string>() };
  for (const path of paths) {
    const file = await firstBytes(scope, path, MOST_BYTES);
    const [{ tags }, hash] = [parse(file), sha256(file)];
    if (!tags || !hasAllPixels(tags)) read.cutOff++;
    else if (!read.hashes.has(hash)) {
      read.hashes.add(hash);
      read.bytes += file.length;
      const planes = planesOf(tags);
      const [plane] = planes;
      const batch = read.batches.find(
        ([
          {
            planes: [first],
          },
        ]) => (first && plane ? areParallel(first, plane) : first === plane),
      );
      if (batch) batch.push({ tags, planes });
      else read.batches.push([{ tags, planes }]);
    }
  }
  return read;
}

function volumeOf(bytes: Uint8Array): Volume {
  const plan = planNifti(bytes);
  const voxels = bytes.subarray(plan.dataOffset, plan.dataOffset + plan.dataBytes);
  return readNifti(plan, new Uint8Array(), voxels);
}

/** Takes the files out of the batch, so that they are freed once they are converted. */
function prepared(batch: Batch): { bytes: Uint8Array[]; stack: Stack | null; told: Stack | null } {
  const files = batch.splice(0);
  const stack = stackOf(files.flatMap(({ planes }) => planes));
  if (stack && files.every(isPlainSlice)) return { stack, ...straightened(files, stack) };
  return { stack, told: stack, bytes: files.map(({ tags }) => tags.byteArray) };
}

/**
 * dcm2niix spaces slices evenly wherever they lie, which after a missing one or under a tilted gantry
 * is millimetres off. So its grid is held against the files' positions.
 */
async function convertBatch(batch: Batch): Promise<[string, Volume | string][]> {
  const { bytes: files, stack, told } = prepared(batch);
  const isEvened = !!stack && !stack.isRegular && told !== stack;
  // Unless told not to, dcm2niix reorders a 3D scan's axes, and its slices could not be moved back.
  const { outputs, log } = await dcm2niix(files, isEvened ? ['-x', 'i'] : []);
  const liesRight = ({ grid, header }: Volume, isAlone: boolean): boolean =>
    told
      ? sidesAreKnown(header) && told.tiltDeg < MOST_TILT_DEG && fits(grid, told, isAlone)
      : !sidesAreKnown(header) ||
        !log.some((line) => /Interslice distance varies|Gantry Tilt/.test(line));
  // Its own resampled copies and the overlays are left out.
  const wanted = [...outputs].filter(([suffix]) => !/_(Eq|Tilt|ROI)/.test(suffix));
  if (wanted.length === 0) return [['', failureIn(log)]];
  wanted.sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  return wanted.map(([suffix, bytes]) => {
    try {
      const converted = volumeOf(bytes);
      if (!liesRight(converted, wanted.length === 1)) throw MISPLACED;
      const volume = isEvened ? restacked(converted, stack) : converted;
      return [suffix, { ...volume, warnings: [...volume.warnings, ...warningsIn(log)] }];
    } catch (error) {
      return [suffix, messageOf(error)];
    }
  });
}

/** "a" to "z", then "aa". */
const letters = (n: number): string =>
  (n > 25 ? letters(Math.floor(n / 26) - 1) : '') + String.fromCharCode(97 + (n % 26));

export const titleOf = ({ id, description }: Pick<Part, 'id' | 'description'>): string =>
  `${id} ${description}`.trim();

/** Never fails, so that one bad series does not hide the others. */
export async function convertGroup(scope: Scope, group: Group): Promise<Part[]> {
  const results: [string, Volume | string][] = [];
  const source: SourceFile = { name: '', bytes: null, sha256: null };
  const warnings: string[] = [];
  try {
    const { batches, cutOff, bytes, hashes } = await readBatches(scope, group.paths);
    Object.assign(source, { bytes, sha256: sha256([...hashes].sort().join('')) });
    if (batches.length === 0) throw new Problem('Its files are cut off.', 'Copy them again.');
    if (cutOff > 0)
      warnings.push(`It is read without ${counted(cutOff, 'file')} whose end is missing.`);
    for (const batch of batches) results.push(...(await convertBatch(batch)));
  } catch (error) {
    results.push(['', messageOf(error)]);
  }
  return results.map(([suffix, result], n) => {
    const id = group.id + (results.length > 1 ? letters(n) : '');
    const words = [group.description || group.modality, partName(suffix)];
    const named = {
      id,
      description: words.filter(Boolean).join(' '),
      source: { ...source, name: `DICOM series ${id}` },
    };
    if (typeof result === 'string') return { ...named, outcome: result };
    // dcm2niix describes a volume by the time of its scan.
    const header = { ...result.header, description: named.source.name };
    return {
      ...named,
      outcome: { ...result, header, warnings: [...warnings, ...result.warnings] },
    };
  });
}

import { createWriteStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { describeForeign } from '../../core/formats/foreign.ts';
import { falseSizeWarnings, widthWarnings } from '../../core/formats/nifti/plausibility.ts';
import type { VolumeFormat, VolumePlan, Writer } from '../../core/formats/volumes/format.ts';
import { VOLUME_FORMATS, writerFor } from '../../core/formats/volumes/index.ts';
import { Problem } from '../../core/problem.ts';
import type { Space } from '../../core/transform/transform.ts';
import { newVolume, type Volume } from '../../core/volume.ts';
import { byteSize } from '../../core/wording.ts';
import { readDicom } from '../dicom/choosing.ts';
import { isDicom } from '../dicom/finding.ts';
import { writeAtomically, writeTogether } from './atomic.ts';
import { ByteReader, firstBytes } from './bytes.ts';
import { concerning } from './errors.ts';
import type { Scope } from './scope.ts';
import { companion, headerEndings, headerPath, volumePaths, voxelFiles } from './volume-parts.ts';
import { readApart, readBody } from './voxel-bytes.ts';

export { headerPath, inputPaths, volumePaths } from './volume-parts.ts';

const SAMPLED_VOXELS = 4000;
/** Enough to tell every format, and to hold NIfTI-2's fixed header. */
const START_BYTES = 540;
const MOST_HEADER_BYTES = 1 << 24;

function formatOf(path: string, start: Uint8Array): VolumeFormat {
  const format = VOLUME_FORMATS.find((each) => each.recognises(start));
  if (format) return format;
  const missing = start.length > 0 ? headerEndings(path) : [];
  if (missing.length === 0) throw describeForeign(start, 'a volume in a format that Earbar reads');
  throw new Problem(`Its .${missing.join(' or .')} file is missing.`, 'Put it beside this one.');
}

type Plan = VolumePlan & { sidecar?: string };

/** Leaves the reader at the start of the file. */
async function readPlan(scope: Scope, path: string, reader: ByteReader): Promise<Plan> {
  let asked = START_BYTES;
  let head = await reader.read(asked);
  const format = formatOf(path, head);
  while (head.length === asked && format.headerBytes(head) > asked) {
    if (asked >= MOST_HEADER_BYTES) {
      throw new Problem(
        `Its header does not end within ${byteSize(MOST_HEADER_BYTES)}.`,
        'It is damaged; convert the file again.',
      );
    }
    reader.unread(head);
    head = await reader.read((asked = Math.min(8 * asked, MOST_HEADER_BYTES)));
  }
  reader.unread(head);
  const sidecar = format.sidecar && companion(scope, path, format.sidecar);
  const plan = format.plan(head, sidecar ? await firstBytes(scope, sidecar, 1 << 20) : undefined);
  return { ...plan, sidecar, warnings: [...plan.warnings, ...widthWarnings(plan.grid)] };
}

function withPlan<T>(
  scope: Scope,
  path: string,
  use: (plan: Plan, header: string, reader: ByteReader) => T | Promise<T>,
): Promise<T> {
  return concerning(path, async () => {
    const header = headerPath(scope, path);
    const reader = await ByteReader.open(scope, header);
    try {
      return await use(await readPlan(scope, header, reader), header, reader);
    } finally {
      reader.close();
    }
  });
}

export async function readVolume(scope: Scope, path: string): Promise<Volume> {
  if (await isDicom(scope, path)) return readDicom(scope, path);
  return withPlan(scope, path, async (plan, header, reader) => {
    const apart = voxelFiles(scope, header, plan.storage);
    const body = await (apart.length > 0 ? readApart(scope, apart, plan) : readBody(reader, plan));
    const finished = plan.finish(body);
    const volume = { ...newVolume(plan.grid, finished.data, plan.header), ...finished };
    const warnings = [...plan.warnings, ...volume.warnings, ...falseSizeWarnings(volume)];
    return { ...volume, warnings };
  });
}

/** Reads the header alone. */
export async function readSpace(
  scope: Scope,
  path: string,
): Promise<Space & { warnings: string[] }> {
  const { grid, header, warnings } = await ((await isDicom(scope, path))
    ? readDicom(scope, path)
    : withPlan(scope, path, (plan) => plan));
  return { grid, header, warnings };
}

/** The files that a header takes its voxels or its place from. None if it is no header. */
export function companionsOf(scope: Scope, path: string): Promise<string[]> {
  const looking = { ...scope, sources: undefined };
  return withPlan(looking, path, ({ storage, sidecar }, header) => [
    ...voxelFiles(looking, header, storage),
    ...(sidecar ? [sidecar] : []),
  ]).catch(() => []);
}

/** Files that are opened together, less those that are read as part of another. */
export async function withoutCompanions(scope: Scope, paths: string[]): Promise<string[]> {
  const parts = new Set<string>();
  for (const path of paths.length > 1 ? paths : []) {
    if (parts.has(resolve(path)) || headerPath(scope, path) !== path) continue;
    for (const part of await companionsOf(scope, path)) parts.add(resolve(part));
    parts.delete(resolve(path));
  }
  return paths.filter((path) => !parts.has(resolve(path)));
}

/** Whether a file is zipped or starts as a volume does, whatever its name. */
export async function mayBeVolume(scope: Scope, path: string): Promise<boolean> {
  if (await isDicom(scope, path)) return true;
  const header = headerPath(scope, path);
  const start = await concerning(path, () => firstBytes(scope, header, START_BYTES));
  const isZipped = start[0] === 0x1f && start[1] === 0x8b;
  return isZipped || VOLUME_FORMATS.some((format) => format.recognises(start));
}

/** Computed floats repeat nothing but zeros, so gzip's search for repeats would be time lost. */
function hasRepeats({ data }: Volume): boolean {
  const stride = Math.ceil(data.length / SAMPLED_VOXELS) | 1;
  let [filled, repeated] = [0, 0];
  for (let at = 1; at < data.length; at += stride) {
    if (data[at] === 0) continue;
    filled++;
    if (Number.isInteger(data[at]) || data[at] === data[at - 1]) repeated++;
  }
  return repeated >= filled / 10;
}

/** Writes the format that the name's ending picks. Returns warnings of what that cannot hold. */
export async function writeVolume(path: string, volume: Volume): Promise<string[]> {
  const paths = volumePaths(path);
  const writer = writerFor(path) as Writer;
  const names = paths.map((each) => basename(each));
  const { files, warnings } = await concerning(path, () => writer.write(volume, names));
  const strategy = hasRepeats(volume) ? constants.Z_DEFAULT_STRATEGY : constants.Z_RLE;
  await writeTogether(async () => {
    for (const [n, { plain, zipped }] of files.entries()) {
      await writeAtomically(paths[n], async (temporary) => {
        await writeFile(temporary, plain);
        if (zipped.length === 0) return;
        const zip = createGzip({ level: 4, strategy, chunkSize: 1 << 20 });
        await pipeline(zipped, zip, createWriteStream(temporary, { flags: 'a' }));
      });
    }
  });
  return warnings.map((warning) => `${path}: ${warning}`);
}

import { createWriteStream } from 'node:fs';
import { totalmem } from 'node:os';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { HEADER_BYTES } from '../../core/formats/nifti/layout.ts';
import {
  niftiVersion,
  planNifti,
  readNifti,
  type NiftiPlan,
} from '../../core/formats/nifti/read.ts';
import { writeNifti } from '../../core/formats/nifti/write.ts';
import { Problem } from '../../core/problem.ts';
import { hasVolumeExtension, stemOf } from '../../core/project/naming.ts';
import type { Space } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import { byteSize } from '../../core/wording.ts';
import { writeAtomically } from './atomic.ts';
import { ByteReader, firstBytes } from './bytes.ts';
import { concerning } from './errors.ts';
import { canRead, type Scope } from './scope.ts';

const IMAGE_HALF = /\.img(\.gz)?$/i;
const SAMPLED_VOXELS = 4000;
const MOST_EXTENSION_BYTES = 1 << 24;
const MOST_VOXEL_BYTES = Math.min(2 ** 32 - 1, totalmem());

/** The other half of a .hdr and .img pair, in any letter case, zipped or not. */
function companion(scope: Scope, path: string, extension: string): string | undefined {
  // A zipped and an unzipped pair may lie side by side, and hold different volumes.
  const zips = /\.gz$/i.test(path) ? ['.gz', '.GZ', ''] : ['', '.gz', '.GZ'];
  return zips
    .flatMap((zip) => [extension, extension.toUpperCase()].map((e) => `${stemOf(path)}.${e}${zip}`))
    .find((candidate) => canRead(scope, candidate));
}

/** The file that holds a volume's header. */
export function headerPath(scope: Scope, path: string): string {
  return (IMAGE_HALF.test(path) && companion(scope, path, 'hdr')) || path;
}

async function readBody(reader: ByteReader, plan: NiftiPlan): Promise<[Uint8Array, Uint8Array]> {
  const needed = plan.dataOffset + plan.dataBytes;
  const claim = `Its header claims ${plan.grid.dims.join(' x ')} voxels and ${byteSize(needed)}`;
  if (needed > MOST_VOXEL_BYTES) {
    throw needed > reader.limit
      ? new Problem(
          `${claim}, more than the file can hold.`,
          'The header is damaged; convert it again.',
        )
      : new Problem(`${claim}, more than Earbar can load.`, 'Crop or split it first.');
  }
  const cutOff = new Problem(`The file is cut off. ${claim}.`, 'Copy or download it again.');
  if (needed > reader.limit) throw cutOff;
  const head = await reader.read(plan.dataOffset);
  const voxels = await reader.read(plan.dataBytes);
  if (voxels.length < plan.dataBytes) throw cutOff;
  await reader.verify();
  return [head, voxels];
}

async function withReader<T>(
  scope: Scope,
  path: string,
  read: (reader: ByteReader) => Promise<T>,
): Promise<T> {
  const reader = await ByteReader.open(scope, path);
  return read(reader).finally(() => reader.close());
}

function planOf(path: string, start: Uint8Array): NiftiPlan {
  if (IMAGE_HALF.test(path) && start.length > 0 && niftiVersion(start) === null) {
    throw new Problem('Its .hdr file is missing.', 'Put it beside the .img file.');
  }
  return planNifti(start);
}

export function readVolume(scope: Scope, path: string): Promise<Volume> {
  return concerning(path, () => {
    const header = headerPath(scope, path);
    return withReader(scope, header, async (reader) => {
      const start = await reader.read(HEADER_BYTES[1]);
      const plan = planOf(header, start);
      reader.unread(start);
      if (!plan.paired) return readNifti(plan, ...(await readBody(reader, plan)));
      const image = companion(scope, path, 'img');
      if (!image) throw new Problem('Its .img file is missing.', 'Put it beside the .hdr file.');
      const [, voxels] = await withReader(scope, image, (body) => readBody(body, plan));
      return readNifti(plan, await reader.read(MOST_EXTENSION_BYTES), voxels);
    });
  });
}

/** Reads the header alone. */
export function readSpace(scope: Scope, path: string): Promise<Space & { warnings: string[] }> {
  return concerning(path, () =>
    withReader(scope, headerPath(scope, path), async (reader) => {
      const { grid, header, warnings } = planNifti(await reader.read(HEADER_BYTES[1]));
      return { grid, header, warnings };
    }),
  );
}

/** Whether a file is zipped or starts as NIfTI does, whatever its name. */
export async function mayBeVolume(scope: Scope, path: string): Promise<boolean> {
  const start = await concerning(path, () => firstBytes(scope, headerPath(scope, path), 4));
  return niftiVersion(start) !== null || (start[0] === 0x1f && start[1] === 0x8b);
}

/** The files that a volume of this name is written to: one, or a header and its voxels. */
export function volumePaths(path: string): string[] {
  if (!hasVolumeExtension(path)) {
    throw new Problem(
      `${path}: Its extension names no volume format that Earbar writes.`,
      'End the name in .nii, .nii.gz or .hdr.',
    );
  }
  const [, ending, zip] = /\.(hdr|img)((?:\.gz)?)$/i.exec(path) ?? [];
  if (!ending) return [path];
  const endings = ending === ending.toUpperCase() ? ['HDR', 'IMG'] : ['hdr', 'img'];
  return endings.map((each) => `${stemOf(path)}.${each}${zip}`);
}

/** Every file that reading this path may have used. */
export function inputPaths(path: string): string[] {
  return hasVolumeExtension(path) ? [path, ...volumePaths(path)] : [path];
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

export async function writeVolume(path: string, volume: Volume): Promise<void> {
  const paths = volumePaths(path);
  const strategy = hasRepeats(volume) ? constants.Z_DEFAULT_STRATEGY : constants.Z_RLE;
  const parts = writeNifti(volume, paths.length > 1);
  for (const [n, target] of paths.entries()) {
    const content = paths.length > 1 ? [parts[n]] : parts;
    await writeAtomically(target, (temporary) => {
      const file = createWriteStream(temporary);
      return /\.gz$/i.test(target)
        ? pipeline(content, createGzip({ level: 4, strategy, chunkSize: 1 << 20 }), file)
        : pipeline(content, file);
    });
  }
}

import { createHash } from 'node:crypto';
import { constants, deflateRawSync, type ZlibOptions } from 'node:zlib';
import { readAfniExtension } from '../../core/formats/tables/afni.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { Problem } from '../../core/problem.ts';
import { chunksOf, type Chunk } from '../../core/project/chunks.ts';
import { damage } from '../../core/project/damage.ts';
import { MOST_VOXELS } from '../../core/project/descriptions.ts';
import { changeSchema, type Change } from '../../core/project/edit.ts';
import type { ImageLayer, LabelLayer } from '../../core/project/layer.ts';
import { packVarints, unpackVarints } from '../../core/project/varint.ts';
import { bytesOf, frameCount, frameOf, voxelTypeOf } from '../../core/volume.ts';
import type { Extension, Volume } from '../../core/volume.ts';
import { byteSize } from '../../core/wording.ts';
import { checkedJson, inflateAtMost } from './untrusted.ts';

const MOST_JSON_BYTES = 1 << 26;
const MOST_PATCH_BYTES = 1 << 29;
/** A browser makes no longer array. */
const MOST_FRAME_BYTES = 2.1e9;
const LARGE_FRAME_BYTES = 1 << 26;
const SAMPLE_BYTES = 1 << 20;

export interface Frame {
  hash: string;
  /** In bytes, once inflated. */
  size: number;
  deflated: Uint8Array;
}

/** A layer in the form it is stored in. */
export type PackedLayer =
  | { layer: Omit<ImageLayer, 'id'>; frames: Frame[]; extensions: Extension[] }
  | { layer: Omit<LabelLayer, 'id'>; chunks: Chunk[] };

export type Origin = Pick<
  ImageLayer,
  'name' | 'fileName' | 'sourcePath' | 'sources' | 'warnings' | 'part'
>;

/** Noise repeats nothing, and a search for repeats would triple the time that a large scan takes. */
function packingOf(bytes: Uint8Array): ZlibOptions {
  if (bytes.length < LARGE_FRAME_BYTES) return { level: 1 };
  const sample = bytes.subarray(bytes.length / 2).subarray(0, SAMPLE_BYTES);
  const ways = [{ level: 1 }, { strategy: constants.Z_RLE }];
  const [searched, plain] = ways.map((way) => deflateRawSync(sample, way).length);
  return { ...ways[plain < 1.1 * searched ? 1 : 0], chunkSize: 1 << 22 };
}

export function packFrame(bytes: Uint8Array): Frame {
  const hash = createHash('sha256').update(bytes).digest('hex');
  return { hash, size: bytes.length, deflated: deflateRawSync(bytes, packingOf(bytes)) };
}

export function packImage(volume: Volume, origin: Origin): PackedLayer {
  const { grid, scale, data, extensions } = volume;
  const { byteLength } = frameOf(volume, 0);
  if (byteLength > MOST_FRAME_BYTES) {
    throw new Problem(
      `${origin.fileName}: A volume of it takes ${byteSize(byteLength)}, and a project holds ${byteSize(MOST_FRAME_BYTES)} at most.`,
      'Crop or resample it first.',
    );
  }
  const space = readAfniExtension(extensions).space || volume.header.space;
  const header = { ...volume.header, space };
  const frames = Array.from({ length: frameCount(header) }, (_, frame) =>
    packFrame(bytesOf(frameOf(volume, frame))),
  );
  const voxelType = voxelTypeOf(data);
  return {
    layer: { ...origin, kind: 'image', grid, header, scale, voxelType },
    frames,
    extensions,
  };
}

export function packLabels(
  { grid, header, table, ids }: Atlas,
  origin: Origin,
  notice = '',
): PackedLayer {
  const layer = { ...origin, kind: 'labels' as const, grid, header, table, notice };
  return { layer, chunks: chunksOf(grid, ids) };
}

/** A patch's starts are stored as gaps, which are small and repeat from row to row. */
export function packChange(change: Change): Uint8Array {
  if (change.kind !== 'voxels') return deflateRawSync(JSON.stringify(change));
  const { patch } = change;
  const gaps = patch.map((value, n) => (n > 0 && n % 4 === 0 ? value - patch[n - 4] : value));
  return deflateRawSync(packVarints(gaps));
}

/** `voxels` is how many the layer has, which bounds a patch. */
export function unpackChange(
  layer: number,
  kind: string,
  body: Uint8Array,
  voxels = MOST_VOXELS,
): Change {
  const what = `A change to layer ${layer} in the history`;
  if (kind !== 'voxels') {
    const json = inflateAtMost(body, MOST_JSON_BYTES, what).toString();
    const change = checkedJson(changeSchema, json, what);
    if (change.kind === kind && change.layer === layer) return change;
    throw damage(`${what} is not of the kind that its row says.`);
  }
  // At worst each voxel is a run: four numbers of five bytes.
  const bytes = inflateAtMost(body, Math.min(20 * voxels, MOST_PATCH_BYTES), what);
  const patch = unpackVarints(bytes).slice();
  for (let n = 0, end = 0; n < patch.length; end = patch[n] + patch[n + 1], n += 4) {
    if (n > 0) patch[n] += patch[n - 4];
    if (n + 4 > patch.length || patch[n] < end || patch[n] + patch[n + 1] > voxels)
      throw damage(`${what} does not fit its grid.`);
  }
  return { kind, layer, patch };
}

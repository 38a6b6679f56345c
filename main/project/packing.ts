import { createHash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { readAfniExtension } from '../../core/formats/tables/afni.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { chunksOf, type Chunk } from '../../core/project/chunks.ts';
import type { Change } from '../../core/project/edit.ts';
import type { ImageLayer, LabelLayer } from '../../core/project/layer.ts';
import { packVarints, unpackVarints } from '../../core/project/varint.ts';
import { bytesOf, frameCount, frameOf, voxelTypeOf } from '../../core/volume.ts';
import type { Extension, Volume } from '../../core/volume.ts';

export interface Frame {
  hash: string;
  deflated: Uint8Array;
}

/** A layer in the form it is stored in. */
export type PackedLayer =
  | { layer: Omit<ImageLayer, 'id'>; frames: Frame[]; extensions: Extension[] }
  | { layer: Omit<LabelLayer, 'id'>; chunks: Chunk[] };

export type Origin = Pick<ImageLayer, 'name' | 'fileName' | 'sourcePath' | 'sources' | 'warnings'>;

export function packFrame(bytes: Uint8Array): Frame {
  const hash = createHash('sha256').update(bytes).digest('hex');
  return { hash, deflated: deflateRawSync(bytes, { level: 1 }) };
}

export function packImage(volume: Volume, origin: Origin): PackedLayer {
  const { grid, scale, data, extensions } = volume;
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

export function unpackChange(layer: number, kind: string, body: Uint8Array): Change {
  const bytes = inflateRawSync(body);
  if (kind !== 'voxels') return JSON.parse(bytes.toString()) as Change;
  const patch = unpackVarints(bytes).slice();
  for (let n = 4; n < patch.length; n += 4) patch[n] += patch[n - 4];
  return { kind, layer, patch };
}

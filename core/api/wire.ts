import { encodeUtf8 } from '../formats/text.ts';
import { bytesOf, voxelsFromBytes, voxelTypeOf, type VoxelType } from '../volume.ts';

/** Stands in the JSON for an array that follows it as bytes. */
interface Attachment {
  $array: VoxelType;
  start: number;
  end: number;
}

const padding = (length: number): number => -length & 7;

/** A message for HTTP: the JSON's length, the JSON, then its arrays, each aligned to 8 bytes. */
export function packMessage(message: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let end = 0;
  // A Node buffer has turned itself into JSON by now, so the value is taken from its holder.
  function attach(this: Record<string, unknown>, key: string, value: unknown): unknown {
    const held = this[key];
    if (!(
      held instanceof Uint8Array ||
      held instanceof Uint32Array ||
      held instanceof Float32Array
    ))
      return value;
    const start = end + padding(end);
    arrays.push(new Uint8Array(start - end), bytesOf(held));
    end = start + held.byteLength;
    const type = held instanceof Uint8Array ? 'uint8' : voxelTypeOf(held);
    return { $array: type, start, end } satisfies Attachment;
  }
  const json = encodeUtf8(JSON.stringify(message, attach));
  const length = bytesOf(Uint32Array.of(json.length, 0));
  return [length, json, new Uint8Array(padding(json.length)), ...arrays];
}

function isAttachment(value: unknown): value is Attachment {
  return typeof value === 'object' && value !== null && '$array' in value;
}

export function unpackMessage(bytes: Uint8Array): unknown {
  const length = new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  const arrays = bytes.subarray(8 + length + padding(length));
  return JSON.parse(new TextDecoder().decode(bytes.subarray(8, 8 + length)), (_, value: unknown) =>
    isAttachment(value)
      ? voxelsFromBytes(value.$array, arrays.subarray(value.start, value.end))
      : value,
  );
}

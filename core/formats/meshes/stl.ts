import { faceNormal } from '../../mesh/measures.ts';
import { ESTIMATE, isEstimate, type StoredMesh } from '../../mesh/stored.ts';
import type { Mesh } from '../../mesh/surface.ts';
import { decodeText, encodeUtf8 } from '../text.ts';
import { cutOff, FRAME_TAG, taggedFrame, type ParsedMesh } from './parsed.ts';

const TITLE_BYTES = 80;
const HEAD_BYTES = 84;
const FACET_BYTES = 50;

/** STL repeats each vertex in every triangle. Equal ones are joined, in the order they first come. */
function welded(corners: Float32Array): Mesh {
  const points = new Float32Array(corners.length);
  const triangles = new Uint32Array(corners.length / 3);
  // Adding 0 makes the bits of -0 those of 0.
  const bits = new Uint32Array(corners.map((value) => value + 0).buffer);
  const hashBits = Math.ceil(Math.log2(2 * triangles.length + 2));
  const slots = new Int32Array(2 ** hashBits).fill(-1);
  const mixed = (hash: number, word: number): number =>
    Math.imul(hash ^ (hash >>> 15) ^ word, 0x9e3779b1);
  let count = 0;
  for (let n = 0, at = 0; n < triangles.length; n++, at += 3) {
    const isSame = (other: number): boolean =>
      bits[3 * other] === bits[at] &&
      bits[3 * other + 1] === bits[at + 1] &&
      bits[3 * other + 2] === bits[at + 2];
    let slot =
      mixed(mixed(mixed(mixed(0, bits[at]), bits[at + 1]), bits[at + 2]), 0) >>> (32 - hashBits);
    while (slots[slot] >= 0 && !isSame(slots[slot])) slot = (slot + 1) % slots.length;
    if (slots[slot] >= 0) triangles[n] = triangles[slots[slot]];
    else {
      slots[slot] = n;
      points.set(corners.subarray(at, at + 3), 3 * count);
      triangles[n] = count++;
    }
  }
  return { points: points.slice(0, 3 * count), triangles };
}

function readText(text: string): ParsedMesh {
  const corners: number[] = [];
  for (const [, x, y, z] of text.matchAll(/^[^\S\n]*vertex\s+(\S+)\s+(\S+)\s+(\S+)/gim))
    corners.push(+x, +y, +z);
  const facets = text.match(/^[^\S\n]*facet\b/gim)?.length ?? 0;
  if (corners.length !== 9 * facets || !/endsolid[^\n]*\s*$/i.test(text.slice(-1000)))
    throw cutOff();
  return {
    ...welded(Float32Array.from(corners)),
    frame: taggedFrame(text.trimStart().split('\n', 1)[0]),
  };
}

/** It has no signature, but its size follows from its count of triangles. */
export function isBinaryStl(start: Uint8Array, size: number): boolean {
  if (start.length <= HEAD_BYTES) return false;
  const count = new DataView(start.buffer, start.byteOffset).getUint32(TITLE_BYTES, true);
  return size === HEAD_BYTES + FACET_BYTES * count;
}

/** A binary file's title may start with "solid" too, so its size decides. */
export function readStl(bytes: Uint8Array): ParsedMesh {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length < HEAD_BYTES ? Infinity : view.getUint32(TITLE_BYTES, true);
  if (HEAD_BYTES + FACET_BYTES * count > bytes.length) return readText(decodeText(bytes));
  if (bytes.length - HEAD_BYTES - FACET_BYTES * count >= FACET_BYTES) throw cutOff();
  const corners = new Float32Array(9 * count).map((_, n) =>
    view.getFloat32(HEAD_BYTES + FACET_BYTES * Math.floor(n / 9) + 12 + 4 * (n % 9), true),
  );
  return {
    ...welded(corners),
    frame: taggedFrame(String.fromCharCode(...bytes.subarray(0, TITLE_BYTES))),
  };
}

export function writeStl(mesh: StoredMesh): Uint8Array {
  const { points, triangles } = mesh;
  const bytes = new Uint8Array(HEAD_BYTES + (FACET_BYTES * triangles.length) / 3);
  const view = new DataView(bytes.buffer);
  const title = isEstimate(mesh) ? `${FRAME_TAG} ${ESTIMATE}` : FRAME_TAG;
  bytes.set(encodeUtf8(title.padEnd(TITLE_BYTES)));
  view.setUint32(TITLE_BYTES, triangles.length / 3, true);
  for (let n = 0, at = HEAD_BYTES; n < triangles.length; n += 3, at += FACET_BYTES) {
    const normal = faceNormal(mesh, n);
    const length = Math.hypot(...normal) || 1;
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 4 * axis, normal[axis] / length, true);
      for (let corner = 0; corner < 3; corner++) {
        view.setFloat32(
          at + 12 + 12 * corner + 4 * axis,
          points[3 * triangles[n + corner] + axis],
          true,
        );
      }
    }
  }
  return bytes;
}

import { colourChannels } from '../../labels/table.ts';
import { boxOfMesh } from '../../mesh/measures.ts';
import { vertexNormals } from '../../mesh/normals.ts';
import type { Mesh } from '../../mesh/surface.ts';
import { bytesOf } from '../../volume.ts';
import { encodeUtf8 } from '../text.ts';

export interface Part extends Mesh {
  name: string;
  colour: string;
  opacity: number;
}

const [MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];
const [FLOAT, UINT32, VERTICES, INDICES] = [5126, 5125, 34962, 34963];

/** glTF has metres, +y up and +z in front, so the animal's right is -x. This is a turn, and no mirror image. */
const FROM_RAS = [-0.001, 0, 0, 0, 0, 0, 0.001, 0, 0, 0.001, 0, 0, 0, 0, 0, 1];

function linear(channel: number): number {
  const share = channel / 255;
  return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
}

/** A binary glTF 2.0 scene with a named, coloured node for each part. Its vertices stay RAS millimetres. */
export function writeGlb(parts: readonly Part[]): Uint8Array {
  const arrays = parts.flatMap((part) => [part.points, vertexNormals(part), part.triangles]);
  let end = 0;
  const bufferViews = arrays.map(({ byteLength }, n) => {
    end += byteLength;
    return {
      buffer: 0,
      byteOffset: end - byteLength,
      byteLength,
      target: n % 3 === 2 ? INDICES : VERTICES,
    };
  });
  const json = encodeUtf8(
    JSON.stringify({
      asset: { version: '2.0', generator: 'Earbar' },
      scene: 0,
      scenes: [{ nodes: [parts.length] }],
      nodes: [
        ...parts.map(({ name }, mesh) => ({ name, mesh })),
        { name: 'RAS millimetres', matrix: FROM_RAS, children: parts.map((_, n) => n) },
      ],
      meshes: parts.map(({ name }, n) => ({
        name,
        primitives: [
          { attributes: { POSITION: 3 * n, NORMAL: 3 * n + 1 }, indices: 3 * n + 2, material: n },
        ],
      })),
      materials: parts.map(({ name, colour, opacity }) => ({
        name,
        alphaMode: opacity < 1 ? 'BLEND' : 'OPAQUE',
        pbrMetallicRoughness: {
          baseColorFactor: [...colourChannels(colour).map(linear), opacity],
          metallicFactor: 0,
          roughnessFactor: 0.6,
        },
      })),
      accessors: parts.flatMap((part, n) => {
        const vectors = { componentType: FLOAT, type: 'VEC3', count: part.points.length / 3 };
        return [
          { ...vectors, bufferView: 3 * n, ...boxOfMesh(part) },
          { ...vectors, bufferView: 3 * n + 1 },
          {
            componentType: UINT32,
            type: 'SCALAR',
            count: part.triangles.length,
            bufferView: 3 * n + 2,
          },
        ];
      }),
      bufferViews,
      buffers: [{ byteLength: end }],
    }),
  );
  const padded = 4 * Math.ceil(json.length / 4);
  const bytes = new Uint8Array(28 + padded + end).fill(0x20, 20, 20 + padded);
  bytes.set(bytesOf(Uint32Array.of(MAGIC, 2, bytes.length, padded, JSON_CHUNK)));
  bytes.set(json, 20);
  bytes.set(bytesOf(Uint32Array.of(end, BINARY_CHUNK)), 20 + padded);
  arrays.forEach((array, n) => bytes.set(bytesOf(array), 28 + padded + bufferViews[n].byteOffset));
  return bytes;
}

import type { Mesh } from '../../mesh/surface.ts';
import { Problem } from '../../problem.ts';
import { bytesOf } from '../../volume.ts';
import { listed } from '../../wording.ts';
import { encodeUtf8 } from '../text.ts';
import { addPolygon, cutOff, FRAME_TAG, taggedFrame, type ParsedMesh } from './parsed.ts';

const SCALARS = {
  char: 'Int8',
  uchar: 'Uint8',
  short: 'Int16',
  ushort: 'Uint16',
  int: 'Int32',
  uint: 'Uint32',
  float: 'Float32',
  double: 'Float64',
} as const;
const MOST_HEADER_BYTES = 1 << 16;
const KEPT = /^(n?[xyz]|vertex_ind(ices|ex))$/;

interface Scalar {
  getter: `get${(typeof SCALARS)[keyof typeof SCALARS]}`;
  bytes: number;
}

interface Element {
  name: string;
  count: number;
  /** Only a list has a `length`. */
  properties: { name: string; type: Scalar; length?: Scalar }[];
}

function scalarNamed(word: string): Scalar {
  const found = Object.entries(SCALARS).find(
    ([old, name]) => word === old || word === name.toLowerCase(),
  );
  if (!found)
    throw new Problem(`Its header names the type "${word}", which PLY lacks.`, 'Save it again.');
  return { getter: `get${found[1]}`, bytes: Number(found[1].replace(/\D/g, '')) / 8 };
}

function elementsOf(header: string): Element[] {
  const elements: Element[] = [];
  for (const line of header.split(/[\r\n]+/)) {
    const [key, a, b, c, d] = line.trim().split(/\s+/);
    if (key === 'element') elements.push({ name: a, count: Number(b), properties: [] });
    if (key !== 'property') continue;
    elements
      .at(-1)
      ?.properties.push(
        a === 'list'
          ? { name: d, type: scalarNamed(c), length: scalarNamed(b) }
          : { name: b, type: scalarNamed(a) },
      );
  }
  return elements.filter(({ properties }) => properties.length > 0);
}

/** Gives the body's numbers one after another. */
function numbersOf(body: Uint8Array, format: string): (type: Scalar) => number {
  let at = 0;
  if (format === 'ascii') {
    const words = new TextDecoder().decode(body).match(/\S+/g) ?? [];
    return () => {
      if (at >= words.length) throw cutOff();
      return Number(words[at++]);
    };
  }
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  return ({ getter, bytes }) => {
    if ((at += bytes) > body.length) throw cutOff();
    return view[getter](at - bytes, format === 'binary_little_endian');
  };
}

export function readPly(bytes: Uint8Array): ParsedMesh {
  const start = new TextDecoder('latin1').decode(bytes.subarray(0, MOST_HEADER_BYTES));
  const header = /^[^]*?^end_header[ \t]*(\r\n|\n|\r)/m.exec(start)?.[0] ?? '';
  const format = /^format\s+(ascii|binary_(little|big)_endian)/m.exec(header)?.[1];
  if (!format) throw cutOff();
  const next = numbersOf(bytes.subarray(header.length), format);
  const elements = elementsOf(header);
  const coordinates = new Map<string, number[]>([...'xyz'].map((name) => [name, []]));
  const triangles: number[] = [];
  for (const { name: element, count, properties } of elements) {
    for (let n = 0; n < count; n++) {
      for (const { name, type, length } of properties) {
        const values: number[] = [];
        for (let left = length ? next(length) : 1; left > 0; left--) values.push(next(type));
        if (element === 'vertex') coordinates.get(name)?.push(values[0]);
        if (element === 'face' && name.startsWith('vertex_ind')) addPolygon(triangles, values);
      }
    }
  }
  const axes = [...coordinates.values()];
  const dropped = elements
    .flatMap(({ properties }) => properties.map(({ name }) => name))
    .filter((name) => !KEPT.test(name));
  return {
    points: new Float32Array(3 * axes[0].length).map((_, n) => axes[n % 3][Math.floor(n / 3)]),
    triangles: Uint32Array.from(triangles),
    frame: taggedFrame(header),
    warnings: dropped.length > 0 ? [`Its properties ${listed(dropped)} are left out.`] : [],
  };
}

export function writePly({ points, triangles }: Mesh): Uint8Array {
  const header = encodeUtf8(
    [
      'ply',
      'format binary_little_endian 1.0',
      `comment ${FRAME_TAG}`,
      `element vertex ${points.length / 3}`,
      ...[...'xyz'].map((name) => `property float ${name}`),
      `element face ${triangles.length / 3}`,
      'property list uchar int vertex_indices',
      'end_header\n',
    ].join('\n'),
  );
  const facesAt = header.length + points.byteLength;
  const bytes = new Uint8Array(facesAt + (13 * triangles.length) / 3);
  bytes.set(header);
  bytes.set(bytesOf(points), header.length);
  for (let n = 0, at = facesAt; n < triangles.length; n += 3, at += 13) {
    bytes[at] = 3;
    bytes.set(bytesOf(triangles.subarray(n, n + 3)), at + 1);
  }
  return bytes;
}

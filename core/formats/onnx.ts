import { Problem } from '../problem.ts';

type Field = [number: number, bytes: Uint8Array];

/** Field numbers of onnx.proto. */
const [GRAPH, NODE, INITIALIZER, EXTERNAL_DATA, KEY, VALUE] = [7, 1, 5, 13, 1, 2];
const [VARINT, SIZED] = [0, 2];
const FIXED_BYTES: Record<number, number> = { 1: 8, 5: 4 };

const text = (bytes?: Uint8Array): string => new TextDecoder().decode(bytes);

/** The strings and inner messages of a Protocol Buffers message. Null if it is not a whole one. */
function fieldsOf(bytes: Uint8Array): Field[] | null {
  const fields: Field[] = [];
  let at = 0;
  function varint(): number {
    for (let value = 0, weight = 1; at < bytes.length && weight < 2 ** 70; weight *= 128) {
      value += (bytes[at] & 127) * weight;
      if (bytes[at++] < 128) return value;
    }
    return (at = NaN);
  }
  while (at < bytes.length) {
    const tag = varint();
    if (tag < 8) return null;
    const type = tag % 8;
    const value = type === VARINT || type === SIZED ? varint() : FIXED_BYTES[type];
    const size = type === VARINT ? 0 : value;
    if (type === SIZED) fields.push([tag >>> 3, bytes.subarray(at, at + size)]);
    at += size;
  }
  return at === bytes.length ? fields : null;
}

function inner(message: Uint8Array, wanted: number): Uint8Array[] {
  return (fieldsOf(message) ?? []).flatMap(([number, bytes]) => (number === wanted ? [bytes] : []));
}

function whatElse(bytes: Uint8Array): Problem {
  const start = text(bytes.subarray(0, 32));
  if (bytes.length === 0) return new Problem('The file is empty.', 'Export or copy it again.');
  if (start.startsWith('version https://git-lfs'))
    return new Problem('It is a Git LFS pointer, not the model.', 'Fetch it with "git lfs pull".');
  // PyTorch saves a pickle, or a zip archive of one.
  if (start.startsWith('PK') || (bytes[0] === 0x80 && bytes[1] <= 5)) {
    return new Problem(
      'It looks like a PyTorch checkpoint, not an ONNX model.',
      'Export it to ONNX first, as docs/networks.md shows.',
    );
  }
  return new Problem(
    'It is not an ONNX model, or it is cut off.',
    'Choose a whole .onnx file. docs/networks.md shows how to export one.',
  );
}

/** The files that an ONNX model keeps its weights in, as it spells them. Refuses what is no model. */
export function weightFilesOf(model: Uint8Array): string[] {
  const graphs = inner(model, GRAPH);
  if (!graphs.some((graph) => inner(graph, NODE).length > 0)) throw whatElse(model);
  const names = graphs
    .flatMap((graph) => inner(graph, INITIALIZER))
    .flatMap((tensor) => inner(tensor, EXTERNAL_DATA))
    .filter((entry) => text(inner(entry, KEY).at(0)) === 'location')
    .map((entry) => text(inner(entry, VALUE).at(0)));
  return [...new Set(names)];
}

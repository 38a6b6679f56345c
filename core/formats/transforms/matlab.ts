import { Problem } from '../../problem.ts';
import { encodeUtf8 } from '../text.ts';

/** A matrix of a MATLAB level 4 file, which is what ITK calls .mat. */
export interface Variable {
  name: string;
  values: number[];
}

const HEAD_BYTES = 20;

/** The type field's thousands give the byte order, and its tens the precision. */
function layoutAt(view: DataView, at: number): { little: boolean; width: number } | null {
  if (at + HEAD_BYTES > view.byteLength) return null;
  for (const little of [true, false]) {
    const type = view.getInt32(at, little) - (little ? 0 : 1000);
    if (type === 0 || type === 10) return { little, width: type ? 4 : 8 };
  }
  return null;
}

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function isMatlab(bytes: Uint8Array): boolean {
  return layoutAt(viewOf(bytes), 0) !== null;
}

export function readMatlab(bytes: Uint8Array): Variable[] {
  const view = viewOf(bytes);
  const damaged = new Problem('The file is cut off or damaged.', 'Copy or download it again.');
  const variables: Variable[] = [];
  for (let at = 0; at < bytes.length;) {
    const layout = layoutAt(view, at);
    if (!layout) throw damaged;
    const { little, width } = layout;
    const [rows, columns, , nameBytes] = [4, 8, 12, 16].map((n) => view.getUint32(at + n, little));
    const start = at + HEAD_BYTES + nameBytes;
    const end = start + rows * columns * width;
    if (end > bytes.length) throw damaged;
    const values = Array.from({ length: rows * columns }, (_, n) =>
      view[width === 4 ? 'getFloat32' : 'getFloat64'](start + n * width, little),
    );
    const name = new TextDecoder().decode(bytes.subarray(at + HEAD_BYTES, start - 1));
    variables.push({ name, values });
    at = end;
  }
  return variables;
}

/** Each as one column of little-endian doubles. */
export function writeMatlab(variables: readonly Variable[]): Uint8Array {
  const parts = variables.flatMap(({ name, values }) => {
    const part = new Uint8Array(HEAD_BYTES + name.length + 1 + 8 * values.length);
    const view = viewOf(part);
    [0, values.length, 1, 0, name.length + 1].forEach((v, n) => view.setInt32(4 * n, v, true));
    part.set(encodeUtf8(name), HEAD_BYTES);
    values.forEach((v, n) => view.setFloat64(HEAD_BYTES + name.length + 1 + 8 * n, v, true));
    return [...part];
  });
  return Uint8Array.from(parts);
}

import { Problem } from '../../problem.ts';
import { counted } from '../../wording.ts';
import { packWords, WordReader } from './big-endian.ts';

const MAGIC = Uint8Array.of(0xff, 0xff, 0xff);

/** The oldest surfaces start the same way, but do not go on with one value for each vertex. */
export function isCurv(bytes: Uint8Array): boolean {
  const hasMagic = bytes.length >= 15 && MAGIC.every((byte, n) => bytes[n] === byte);
  return hasMagic && new WordReader(bytes.subarray(11)).integer() === 1;
}

/** FreeSurfer's values for vertices, such as lh.thickness. */
export function readCurv(bytes: Uint8Array): Float32Array {
  const reader = new WordReader(bytes.subarray(MAGIC.length));
  const [count] = reader.integers(3);
  const found = Math.floor(reader.left / 4);
  if (count > 0 && found >= count) return reader.floats(count);
  throw new Problem(
    `It has ${counted(found, 'value')}, where its header says ${count.toLocaleString('en-US')}.`,
    'Copy or save it again.',
  );
}

/** The count of faces is that of a sphere's mesh. FreeSurfer reads past it. */
export function writeCurv(values: Float32Array): Uint8Array {
  return packWords([MAGIC, values.length, Math.max(0, 2 * values.length - 4), 1, values]);
}

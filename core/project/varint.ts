/** Unsigned integers, seven bits to a byte, lowest first (LEB128). */
export function packVarints(values: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(5 * values.length);
  let end = 0;
  for (let n = 0; n < values.length; n++) {
    let value = values[n];
    for (; value > 0x7f; value >>>= 7) bytes[end++] = (value & 0x7f) | 0x80;
    bytes[end++] = value;
  }
  return bytes.slice(0, end);
}

export function unpackVarints(bytes: Uint8Array): Uint32Array {
  const values = new Uint32Array(bytes.length);
  let count = 0;
  let shift = 0;
  for (let at = 0; at < bytes.length; at++) {
    values[count] |= (bytes[at] & 0x7f) << shift;
    shift = bytes[at] & 0x80 ? shift + 7 : 0;
    if (shift === 0) count++;
  }
  return values.subarray(0, count);
}

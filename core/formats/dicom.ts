/** How much of a file tells whether it is DICOM. */
export const DICOM_START_BYTES = 132;

export function hasDicomPreamble(start: Uint8Array): boolean {
  return String.fromCharCode(...start.subarray(128, DICOM_START_BYTES)) === 'DICM';
}

/** Old scanners wrote no preamble. Their files begin with two short elements of group 8, in order. */
export function bareDicomTypes(start: Uint8Array): 'explicit' | 'implicit' | null {
  if (start.length < DICOM_START_BYTES) return null;
  const view = new DataView(start.buffer, start.byteOffset, start.length);
  const word = (at: number): number => view.getUint16(at, true);
  const isExplicit = /^(UL|CS|UI|DA)$/.test(String.fromCharCode(start[4], start[5]));
  const next = 8 + (isExplicit ? word(6) : view.getUint32(4, true));
  if (word(0) !== 8 || word(2) > 0x20 || next + 4 > DICOM_START_BYTES) return null;
  if (word(next) !== 8 || word(next + 2) <= word(2)) return null;
  // A group's length or a text, and not the raw voxels of another format.
  if (word(2) === 0 ? next !== 12 : !(start[8] >= 0x30 && start[9] >= 0x2e)) return null;
  return isExplicit ? 'explicit' : 'implicit';
}

export function startsAsDicom(start: Uint8Array): boolean {
  return hasDicomPreamble(start) || bareDicomTypes(start) !== null;
}

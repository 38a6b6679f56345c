import type { DataSet } from 'dicom-parser';
import { dot, minus, stepped } from '../../core/geometry/vectors.ts';
import type { Plane } from './headers.ts';
import { MISPLACED, SAME_PLACE_MM, type Stack } from './stacking.ts';

const [TILT, INSTANCE, POSITION] = ['x00181120', 'x00200013', 'x00200032'];

/** A file that is one slice, and states its place outside any sequence. */
export function isPlainSlice({ tags, planes }: DicomFile): boolean {
  return planes.length === 1 && !tags.elements.x52009230;
}

export interface DicomFile {
  tags: DataSet;
  planes: Plane[];
}

/** A copy of the file with other texts in these elements, which are given in the file's order. */
function rewritten(tags: DataSet, texts: [tag: string, text: string][]): Uint8Array {
  const bytes = tags.byteArray as Uint8Array;
  const isBigEndian = tags.string('x00020010') === '1.2.840.10008.1.2.2';
  const parts: Uint8Array[] = [];
  let from = 0;
  for (const [tag, text] of texts.filter(([each]) => tags.elements[each])) {
    const { dataOffset, length } = tags.elements[tag];
    const value = Buffer.from(text.length % 2 ? `${text} ` : text);
    const size = Buffer.alloc(['DS', 'IS'].includes(tags.elements[tag].vr ?? '') ? 2 : 4);
    size[isBigEndian ? 1 : 0] = value.length;
    parts.push(bytes.subarray(from, dataOffset - size.length), size, value);
    from = dataOffset + length;
  }
  return Buffer.concat([...parts, bytes.subarray(from)]);
}

/**
 * dcm2niix is sure only of an even, upright stack that is numbered along its normal. Of others it may
 * turn the order round without a word. So it is given such a stack, which is returned with the files.
 */
export function straightened(
  files: DicomFile[],
  stack: Stack,
): { bytes: Uint8Array[]; told: Stack } {
  const { normal, placesMm } = stack;
  const depthOf = (place: Plane['firstMm']): number => dot(minus(place, placesMm[0]), normal);
  const numberOf = ({ tags }: DicomFile): number => tags.intString(INSTANCE) ?? 0;
  const depths = placesMm.map(depthOf);
  const byPlace = placesMm.map((): DicomFile[] => []);
  for (const file of files.toSorted((a, b) => numberOf(a) - numberOf(b))) {
    const depth = depthOf(file.planes[0].firstMm);
    byPlace[depths.findLastIndex((each) => each < depth + SAME_PLACE_MM / 2)].push(file);
  }
  const ways = byPlace
    .slice(1)
    .flatMap((repeats, k) =>
      repeats
        .slice(0, byPlace[k].length)
        .map((file, n) => Math.sign(numberOf(file) - numberOf(byPlace[k][n]))),
    );
  if (stack.isRegular && ways.every((way) => way !== 0 && way === ways[0]))
    return { bytes: files.map(({ tags }) => tags.byteArray), told: stack };
  if (byPlace.some(({ length }) => length !== byPlace[0].length)) throw MISPLACED;

  const stepMm = depths[depths.length - 1] / (depths.length - 1);
  const evenMm = depths.map((_, k) => stepped(placesMm[0], normal, k * stepMm));
  const bytes = byPlace.flatMap((repeats, k) => {
    const [x, y, z] = evenMm[k];
    return repeats.map(({ tags }, n) =>
      rewritten(tags, [
        [TILT, '0'],
        [INSTANCE, `${1 + k + n * depths.length}`],
        [POSITION, [-x, -y, z].map((mm) => mm.toFixed(6)).join('\\')],
      ]),
    );
  });
  return { bytes, told: { ...stack, placesMm: evenMm, tiltDeg: 0 } };
}

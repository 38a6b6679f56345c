import dicomParser, { type DataSet } from 'dicom-parser';
import { bareDicomTypes, hasDicomPreamble } from '../../core/formats/dicom.ts';
import type { Vec3 } from '../../core/geometry/affine.ts';

export const ROWS = 'x00280010';
const PIXELS = 'x7fe00010';

/** What could be parsed, and whether that is all that was asked for. */
export function parse(bytes: Uint8Array, untilTag?: string): { tags?: DataSet; isWhole: boolean } {
  const isExplicit = bareDicomTypes(bytes) === 'explicit';
  const TransferSyntaxUID = hasDicomPreamble(bytes)
    ? undefined
    : `1.2.840.10008.1.2${isExplicit ? '.1' : ''}`;
  // dcm2niix does not read deflated files either.
  const inflater = (): never => {
    throw new Error('The file is deflated.');
  };
  try {
    const tags = dicomParser.parseDicom(bytes, { untilTag, TransferSyntaxUID, inflater });
    return { tags, isWhole: true };
  } catch (error) {
    return { tags: (error as { dataSet?: DataSet }).dataSet, isWhole: false };
  }
}

export function hasAllPixels({ elements, byteArray }: DataSet): boolean {
  const pixels = elements[PIXELS] ?? elements.x7fe00008 ?? elements.x7fe00009;
  return !!pixels && pixels.dataOffset + pixels.length <= byteArray.length;
}

/** By the end of the name under Specific Character Set. */
const ENCODINGS: Record<string, string> = {
  192: 'utf-8',
  101: 'iso-8859-2',
  144: 'iso-8859-5',
  127: 'iso-8859-6',
  126: 'iso-8859-7',
  138: 'iso-8859-8',
  148: 'iso-8859-9',
  166: 'windows-874',
  13: 'shift_jis',
  87: 'iso-2022-jp',
  149: 'euc-kr',
  58: 'gbk',
  GBK: 'gbk',
  GB18030: 'gb18030',
};

export function textOf(tags: DataSet, tag: string): string {
  const { dataOffset = 0, length = 0 } = tags.elements[tag] ?? {};
  const encoding = ENCODINGS[/\w*$/.exec(tags.string('x00080005') ?? '')?.[0] ?? ''] ?? 'latin1';
  return new TextDecoder(encoding)
    .decode(tags.byteArray.subarray(dataOffset, dataOffset + Math.min(length, 256)))
    .replace(/\p{Cc}(\$\)[AC])?/gu, '')
    .trim();
}

/** The patient's names and ids, and the staff's names. Each of their words counts. */
const NAMES = '00100010 00100020 00101000 00101001 00080090 00081050 00081070 00102297'.split(' ');
/** Birth date, study and series date, accession, institution, station and serial number. */
const FACTS = '00100030 00080020 00080021 00080050 00080080 00081010 00181000'.split(' ');

/** The series' description, less whatever an operator has copied into it from the patient's fields. */
export function descriptionOf(tags: DataSet): string {
  const texts = (list: string[]): string[] => list.map((tag) => textOf(tags, `x${tag}`));
  const words = texts(NAMES).flatMap((name) => [name, ...name.split(/[\^=\\\s_,]+/)]);
  const patterns = [...words, ...texts(FACTS)]
    .filter((word) => word.length > 1)
    .sort((a, b) => b.length - a.length)
    .map((word) => {
      const plain = word
        .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
        .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1[-_.]?$2[-_.]?$3');
      // A short name must not be cut out of a longer word.
      return word.length > 3 ? plain : `(?<![a-z\\d])${plain}(?![a-z\\d])`;
    });
  const given = textOf(tags, 'x0008103e') || textOf(tags, 'x00181030');
  const [first, ...others] = given.split(new RegExp(patterns.join('|') || '$^', 'iu'));
  const kept = others.reduce((text, part) => text.replace(/[\s_^-]+$/, '') + part, first ?? '');
  return kept.replace(/^[\s_^-]+|[\s_^-]+$/g, '');
}

/** A slice in RAS: its first pixel's centre, and the directions of its rows and columns. */
export interface Plane {
  firstMm: Vec3;
  ways: [Vec3, Vec3];
}

function vectorsOf(tags: DataSet | undefined, tag: string): Vec3[] {
  const numbers = (tags?.string(tag) ?? '').split('\\').map(parseFloat);
  if (numbers.length % 3 > 0 || !numbers.every(Number.isFinite)) return [];
  const starts = [0, 3].filter((at) => at < numbers.length);
  return starts.map((at) => [-numbers[at], -numbers[at + 1], numbers[at + 2]]);
}

/** Where each of a file's slices lies. Empty if it does not say, as a mosaic does not. */
export function planesOf(tags: DataSet): Plane[] {
  const itemOf = (parent: DataSet | undefined, tag: string): DataSet | undefined =>
    parent?.elements[tag]?.items?.[0]?.dataSet;
  const shared = itemOf(itemOf(tags, 'x52009229'), 'x00209116');
  const frames = tags.elements.x52009230?.items?.map(({ dataSet }) => [
    itemOf(dataSet, 'x00209113'),
    itemOf(dataSet, 'x00209116') ?? shared,
  ]);
  const isTiled = /MOSAIC/.test(textOf(tags, 'x00080008')) || +textOf(tags, 'x00280008') > 1;
  const planes = (frames ?? (isTiled ? [] : [[tags, tags]])).map(([place, turn]) => {
    const [[firstMm], ways] = [vectorsOf(place, 'x00200032'), vectorsOf(turn, 'x00200037')];
    return firstMm && ways.length === 2 ? { firstMm, ways: ways as Plane['ways'] } : null;
  });
  return planes.every((plane) => plane !== null) ? planes : [];
}

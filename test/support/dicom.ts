import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

type Element = [tag: string, vr: string, value: string | number | Uint8Array];

/** Fields that tell who was scanned, where and when. None of these values may outlive an import. */
export const PLANTED: Element[] = [
  ['00080020', 'DA', '20310417'],
  ['00080030', 'TM', '134759'],
  ['00080032', 'TM', '135811'],
  ['00080050', 'SH', 'ZQXACCESSION'],
  ['00080080', 'LO', 'ZQXINSTITUTE'],
  ['00080090', 'PN', 'ZQXVET'],
  ['00081010', 'SH', 'ZQXSTATION'],
  ['00081030', 'LO', 'ZQXSTUDY'],
  ['00100010', 'PN', 'ZQXBRUNO^ZQXMACACA'],
  ['00100020', 'LO', 'ZQXID77'],
  ['00100030', 'DA', '20190923'],
  ['00104000', 'LT', 'ZQXPATIENTNOTE'],
  ['00181000', 'LO', 'ZQXSERIAL'],
  ['00204000', 'LT', 'ZQXCOMMENT'],
];
const UID = '1.2.826.99887766';
export const MARKS = /zqx|20310417|2031-04-17|134759|135811|20190923|99887766/i;

function encoded([tag, vr, value]: Element, isImplicit = false) {
  let body = Buffer.from(vr === 'US' ? Uint16Array.of(+value).buffer : value);
  if (body.length % 2) body = Buffer.concat([body, Buffer.from(vr === 'UI' ? '\0' : ' ')]);
  const isLong = ['OW', 'OB'].includes(vr);
  const head = Buffer.alloc(isLong && !isImplicit ? 12 : 8);
  head.writeUInt16LE(parseInt(tag.slice(0, 4), 16));
  head.writeUInt16LE(parseInt(tag.slice(4), 16), 2);
  if (!isImplicit) head.write(vr, 4);
  if (isLong || isImplicit) head.writeUInt32LE(body.length, head.length - 4);
  else head.writeUInt16LE(body.length, 6);
  return Buffer.concat([head, body]);
}

type Painter = (index: number[], rasMm: number[]) => number;

const USUAL = {
  number: 5,
  description: 'T1 MPRAGE' as string | Uint8Array,
  /** Columns, rows and slices. */
  dims: [12, 10, 8],
  /** In DICOM's LPS millimetres: the first pixel, and the steps to the next column, row and slice. */
  first: [-7, 11, 3],
  steps: [
    [0.5, 0, 0],
    [0, 0.75, 0],
    [0, 0, 2],
  ],
  /** Where the slices lie, in steps. Without it, at 0, 1, 2 and so on. */
  places: undefined as number[] | undefined,
  stored: ((index) => (`${index}` === '9,2,6' ? 3000 : 10)) as Painter,
  more: [] as Element[],
  name: (slice: number) => `IM${(slice * 37) % 101}`,
  /** As old scanners wrote them: implicit types, and neither preamble nor meta group. */
  isBare: false,
};
export type SeriesPlan = Partial<typeof USUAL>;

/** Where a pixel lies in RAS, by the formula of DICOM's part 3, C.7.6.2.1.1. */
export function rasOf(plan: SeriesPlan, index: number[]) {
  const { first, steps } = { ...USUAL, ...plan };
  return [-1, -1, 1].map(
    (sign, c) => sign * (first[c] + steps.reduce((sum, step, a) => sum + step[c] * index[a], 0)),
  );
}

/** Writes a file for each slice, and returns their paths. */
export function writeSeries(folder: string, plan: SeriesPlan = {}) {
  const { number, description, dims, first, steps, stored, more, name, isBare, places } = {
    ...USUAL,
    ...plan,
  };
  const list = (values: number[]) => values.map((value) => +value.toFixed(6)).join('\\');
  const sizes = steps.map((step) => Math.hypot(...step));
  mkdirSync(folder, { recursive: true });
  return (places ?? [...Array(dims[2]).keys()]).map((k, slice) => {
    const pixels = new Uint16Array(dims[0] * dims[1]).map((_, n) => {
      const index = [n % dims[0], Math.floor(n / dims[0]), k];
      return stored(index, rasOf({ first, steps }, index));
    });
    const elements: Element[] = [
      ...PLANTED,
      ['00080008', 'CS', 'ORIGINAL\\PRIMARY\\M\\ND'],
      ['00080016', 'UI', '1.2.840.10008.5.1.4.1.1.4'],
      ['00080018', 'UI', `${UID}.3.${number}.${slice}`],
      ['00080060', 'CS', 'MR'],
      ['0008103e', 'LO', description],
      ['00180050', 'DS', list([sizes[2]])],
      ['00185100', 'CS', 'HFS'],
      ['0020000d', 'UI', `${UID}.1`],
      ['0020000e', 'UI', `${UID}.2.${number}`],
      ['00200011', 'IS', `${number}`],
      ['00200013', 'IS', `${slice + 1}`],
      ['00200032', 'DS', list(first.map((mm, c) => mm + k * steps[2][c]))],
      ['00200037', 'DS', list([0, 1].flatMap((a) => steps[a].map((mm) => mm / sizes[a])))],
      ['00280002', 'US', 1],
      ['00280004', 'CS', 'MONOCHROME2'],
      ['00280010', 'US', dims[1]],
      ['00280011', 'US', dims[0]],
      ['00280030', 'DS', list([sizes[1], sizes[0]])],
      ['00280100', 'US', 16],
      ['00280101', 'US', 16],
      ['00280102', 'US', 15],
      ['00280103', 'US', 0],
      ['7fe00010', 'OW', new Uint8Array(pixels.buffer)],
      ...more,
    ];
    const byTag = new Map(elements.map((each) => [each[0], encoded(each, isBare)]));
    const syntax = encoded(['00020010', 'UI', '1.2.840.10008.1.2.1']);
    const length = encoded(['00020000', 'UL', Uint8Array.of(syntax.length, 0, 0, 0)]);
    const start = isBare ? [] : [Buffer.alloc(128), Buffer.from('DICM'), length, syntax];
    const path = join(folder, name(slice));
    const body = [...byTag.keys()].sort().map((tag) => byTag.get(tag)!);
    writeFileSync(path, Buffer.concat([...start, ...body]));
    return path;
  });
}

/** A lumpy head with a fine texture, which is known at every point. */
export function headAt([x, y, z]: number[]) {
  const within = (centre: number[], radii: number[]) => {
    const reach = Math.hypot(...[x, y, z].map((mm, axis) => (mm - centre[axis]) / radii[axis]));
    return 1 / (1 + Math.exp(((reach - 1) * Math.min(...radii)) / 1.5));
  };
  const texture = 120 * Math.sin(x / 3 + y / 7) * Math.cos(z / 3.5 - y / 4);
  const lumps = 400 * within([9, 8, 3], [6, 11, 5]) - 300 * within([-8, -10, -4], [7, 5, 9]);
  return within([0, 0, 0], [22, 28, 19]) * (600 + texture + lumps);
}

/** A scan whose head has turned about z and then shifted, with noise from 0 to 80 that its number seeds. */
export function repeatPlan(number: number, degrees = 0, shiftMm = 0, valueAt = headAt): SeriesPlan {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  let seed = number;
  const noise = () => (80 * (seed = (seed * 48271) % 2147483647)) / 2147483647;
  return {
    number,
    dims: [32, 36, 26],
    first: [-31, -35, -25],
    steps: [
      [2, 0, 0],
      [0, 2, 0],
      [0, 0, 2],
    ],
    stored: (_, [x, y, z]) =>
      valueAt([cos * (x - shiftMm) + sin * y, cos * y - sin * (x - shiftMm), z]) + noise(),
  };
}

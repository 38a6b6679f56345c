import { AXES, fromRows, type Affine } from '../../geometry/affine.ts';
import type { Metadata } from '../../mesh/stored.ts';
import { cutOff } from './parsed.ts';

/** The volume that a surface was made on: each line of the footer, and its names in GIFTI. */
const LINES = {
  volume: ['Width', 'Height', 'Depth'],
  voxelsize: ['Xsize', 'Ysize', 'Zsize'],
  xras: ['X_R', 'X_A', 'X_S'],
  yras: ['Y_R', 'Y_A', 'Y_S'],
  zras: ['Z_R', 'Z_A', 'Z_S'],
  cras: ['C_R', 'C_A', 'C_S'],
};
type Line = keyof typeof LINES;
const KEYS = Object.keys(LINES) as Line[];

export type SourceVolume = Record<Line, number[]>;

/** On this volume, surface space is the scanner's. */
export const CENTRED: SourceVolume = {
  volume: [256, 256, 256],
  voxelsize: [1, 1, 1],
  xras: [-1, 0, 0],
  yras: [0, 0, -1],
  zras: [0, 1, 0],
  cras: [0, 0, 0],
};

function volumeOf(numbers: (line: Line) => number[]): SourceVolume | undefined {
  const lines = KEYS.map((line) => [line, numbers(line)] as const);
  const isWhole = lines.every(([, row]) => row.length === 3 && row.every(Number.isFinite));
  return isWhole ? (Object.fromEntries(lines) as SourceVolume) : undefined;
}

/**
 * Surface space has its origin in the volume's middle, and takes its axes to be LIA whatever they
 * are. So adding c_ras is enough only for a conformed volume.
 */
export function surfaceToScanner({ xras, yras, zras, cras }: SourceVolume): Affine {
  return fromRows(AXES.map((axis) => [-xras[axis], zras[axis], -yras[axis], cras[axis]]));
}

export function readFooter(text: string): SourceVolume | undefined {
  if (/^valid\s*=\s*0/.test(text)) return undefined;
  const volume = volumeOf((line) => {
    const numbers = new RegExp(`^${line}\\s*=(.*)\\n`, 'm').exec(text)?.[1];
    return numbers?.trim().split(/\s+/).map(Number) ?? [];
  });
  if (!volume) throw cutOff();
  return volume;
}

export function footerText(volume: SourceVolume): string {
  const lines = KEYS.map((line) => `${line.padEnd(6)} = ${volume[line].join(' ')}\n`);
  return `valid = 1  # volume info valid\nfilename = unknown\n${lines.join('')}`;
}

export function volumeMetadata(volume: SourceVolume): Metadata {
  return KEYS.flatMap((line) =>
    LINES[line].map((name, n): Metadata[number] => [`VolGeom${name}`, String(volume[line][n])]),
  );
}

export function volumeIn(metadata: Metadata): SourceVolume | undefined {
  const values = new Map(metadata);
  return volumeOf((line) => LINES[line].map((name) => Number(values.get(`VolGeom${name}`))));
}

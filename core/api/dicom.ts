import { z } from 'zod';
import type { Vec3 } from '../geometry/affine.ts';
import { rounded } from '../wording.ts';

const path = z.string().min(1);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

export const seriesChoiceSchema = z.object({
  /** Without any, the one series that there is, or all if they are to be averaged. */
  ids: z.array(z.string()),
  average: z.boolean(),
});
export type SeriesChoice = z.infer<typeof seriesChoiceSchema>;

export const DICOM_REQUESTS = {
  findDicom: z.object({ paths: z.array(path) }),
  listSeries: z.object({
    job: z.string(),
    paths: z.array(path),
    uploads: z.array(z.object({ name: path, bytes })),
  }),
};

/** A square of grey values, row by row from the top. */
export interface Thumbnail {
  side: number;
  greys: Uint8Array;
}

/** One volume that DICOM files give. It holds nothing of the patient. */
export interface Series {
  /** Such as "5", "5b" for a second echo, or "5-2" where a number is used again. */
  id: string;
  /** Counts the studies from 1, by date. */
  study: number;
  description: string;
  modality: string;
  /** How the scanner was told that the animal lay, such as "HFS". */
  position: string;
  files: number;
  /** Both are null if it cannot be converted. */
  dims: Vec3 | null;
  voxelSize: Vec3 | null;
  volumes: number;
  warnings: string[];
  /** Why it cannot be converted. */
  problem: string | null;
}

export interface SeriesList {
  series: (Series & { thumbnails: Thumbnail[] })[];
  /** Each study's animal and date, for the picker alone. */
  studies: string[];
  warnings: string[];
}

export interface DicomResponses {
  /** Those that are DICOM files or folders. */
  findDicom: string[];
  listSeries: SeriesList;
}

export function sizeText({ dims, volumes }: Series): string {
  return dims ? [...dims, ...(volumes > 1 ? [volumes] : [])].join(' x ') : '';
}

export function voxelText({ voxelSize }: Series): string {
  return voxelSize ? `${voxelSize.map((mm) => rounded(mm)).join(' x ')} mm` : '';
}

const POSITIONS: Record<string, string> = {
  HFS: 'head first and supine',
  HFP: 'head first and prone',
  FFS: 'feet first and supine',
  FFP: 'feet first and prone',
};

/** DICOM has no code for the sphinx position, so nothing in the files can tell of it. */
export function sphinxNote(
  series: readonly Pick<Series, 'position'>[],
  repair: string,
): string | null {
  const told = new Set(series.flatMap(({ position }) => POSITIONS[position] ?? []));
  if (told.size === 0) return null;
  return `The scanner was told that the animal lay ${[...told].join(', or ')}. If it lay in the sphinx position, the axes are wrong, and ${repair} turns them.`;
}

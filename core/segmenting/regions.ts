import type { Side } from '../labels/mirror.ts';

/** One region of one level on one side. The last three are null unless it is mostly cortex. */
export interface RegionMeasures {
  atlas: string;
  level: number;
  id: number;
  name: string;
  abbreviation: string;
  side: Side;
  voxels: number;
  volumeMm3: number;
  /** The mean and SD over its mid surface, as surface-based programs take them. */
  thicknessMm: number | null;
  thicknessSdMm: number | null;
  areaMm2: number | null;
}

/** The JSON's fields, which are also the headings of the sheets. */
export const MEASURE_FIELDS: (keyof RegionMeasures)[] = [
  ...(['atlas', 'level', 'id', 'name', 'abbreviation', 'side', 'voxels', 'volumeMm3'] as const),
  ...(['thicknessMm', 'thicknessSdMm', 'areaMm2'] as const),
];

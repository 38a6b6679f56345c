import type { Extra } from '../../../core/api/operation.ts';
import type { Distortion } from '../../../core/flattening/distortion.ts';
import type { Side } from '../../../core/labels/mirror.ts';
import { rounded } from '../../../core/wording.ts';
import type { Content } from '../../files/output-kinds.ts';

export const DISTORTION_EXTRA: Omit<Extra, 'name'> = {
  label: 'Distortion',
  summary: "Also write each vertex's distortion of area and of edges, as log2 of the ratio.",
};

export function distortionMaps({ area, edges }: Distortion, side?: Side): Content {
  const maps = [
    { name: 'Area distortion (log2)', values: area },
    { name: 'Edge distortion (log2)', values: edges },
  ];
  return { kind: 'vertexData', value: { kind: 'values', maps, side } };
}

export function distortionLine({ medianAreaPercent, medianEdgePercent }: Distortion): string {
  return `Median distortion: ${rounded(medianAreaPercent, 1)}% of area, ${rounded(medianEdgePercent, 1)}% of length.`;
}

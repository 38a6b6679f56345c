import { LABEL_TOOLS } from '../../core/curation/tools/index.ts';
import { Problem } from '../../core/problem.ts';
import { align } from './align.ts';
import { apply } from './apply.ts';
import { average } from './average.ts';
import { BIAS } from './bias/index.ts';
import { brainExtract } from './brain/extract.ts';
import { brainRefine } from './brain/refine.ts';
import { BUILDING } from './building/index.ts';
import { COMPARING } from './comparing/index.ts';
import { convert } from './convert.ts';
import { CORTEX } from './cortex/index.ts';
import { FLATTENING } from './flattening/index.ts';
import { info } from './info.ts';
import { operationOfTool } from './label-tools.ts';
import { labelsMeasure } from './labels-measure.ts';
import { labelsMirror } from './labels-mirror.ts';
import { labelsSmooth } from './labels-smooth.ts';
import { labelsStats } from './labels-stats.ts';
import { landmarksCompare } from './landmarks-compare.ts';
import { surfaceFromVolume } from './mapping/from-volume.ts';
import { surfaceToVolume } from './mapping/to-volume.ts';
import { meshDistance, meshHealth } from './mesh-inspecting.ts';
import { MESHING } from './meshing/index.ts';
import { doubtingMidline } from './midline.ts';
import { MORPHOMETRY } from './morphometry/index.ts';
import { unet } from './networks/unet.ts';
import type { Operation } from './operation.ts';
import { coordinates } from './planning/coordinates.ts';
import { plan } from './planning/plan.ts';
import { quality } from './quality.ts';
import { rank } from './rank.ts';
import { register } from './register.ts';
import { REPAIRING } from './repairing.ts';
import { segment } from './segment/segment.ts';
import { STRUCTURING } from './structuring/index.ts';
import { skullEstimate } from './skull/estimate.ts';
import { skull } from './skull/from-ct.ts';
import { templateCarry, templatePoint } from './template-carry.ts';
import { tissueClassify } from './tissue/classify.ts';
import { tissueSeparate } from './tissue/separate.ts';
import { transformConvert } from './transform-convert.ts';
import { transformJacobian } from './transform-jacobian.ts';
import { where } from './where.ts';

export const OPERATIONS = [
  info,
  convert,
  ...REPAIRING,
  where,
  labelsStats,
  doubtingMidline(labelsMirror),
  labelsSmooth,
  ...LABEL_TOOLS.map(operationOfTool),
  labelsMeasure,
  ...[...COMPARING, ...STRUCTURING, ...BUILDING].map(doubtingMidline),
  ...MESHING,
  meshHealth,
  meshDistance,
  ...CORTEX,
  ...FLATTENING,
  surfaceFromVolume,
  surfaceToVolume,
  register,
  average,
  align,
  ...BIAS,
  brainExtract,
  unet,
  brainRefine,
  tissueClassify,
  tissueSeparate,
  ...MORPHOMETRY,
  segment,
  rank,
  quality,
  landmarksCompare,
  apply,
  transformJacobian,
  templateCarry,
  templatePoint,
  transformConvert,
  plan,
  coordinates,
  skull,
  skullEstimate,
];

export function operationById(id: string): Operation {
  const found = OPERATIONS.find((operation) => operation.id === id);
  if (!found) throw new Problem(`There is no operation "${id}".`, 'See "earbar --help".');
  return found;
}

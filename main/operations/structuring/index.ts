import type { Operation } from '../operation.ts';
import { labelsDivide, labelsGroup, labelsMerge, labelsMove, labelsUngroup } from './arrange.ts';
import { labelsCheck, labelsFix } from './check.ts';
import { labelsExport } from './export.ts';

export const STRUCTURING: Operation[] = [
  ...[labelsMove, labelsGroup, labelsUngroup, labelsDivide, labelsMerge, labelsExport],
  ...[labelsCheck, labelsFix],
];

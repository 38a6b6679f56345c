import { Problem } from '../../problem.ts';
import type { Repair } from '../repair.ts';
import { crop } from './crop.ts';
import { flip } from './flip.ts';
import { forms } from './forms.ts';
import { orient } from './orient.ts';
import { origin } from './origin.ts';
import { pad } from './pad.ts';
import { reorient } from './reorient.ts';
import { resample } from './resample.ts';
import { scale } from './scale.ts';
import { sphinx } from './sphinx.ts';

export const REPAIRS = [sphinx, scale, forms, orient, origin, flip, crop, pad, reorient, resample];

export function repairById(id: string): Repair {
  const found = REPAIRS.find((each) => each.id === id);
  if (!found) throw new Problem(`There is no repair "${id}".`, 'See "earbar header --help".');
  return found;
}

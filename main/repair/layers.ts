import { checkParameters } from '../../core/api/fields.ts';
import type { Affine } from '../../core/geometry/affine.ts';
import { about, Problem } from '../../core/problem.ts';
import type { Provenance } from '../../core/project/edit.ts';
import { warningsAfter } from '../../core/repair/doubts.ts';
import { repairById } from '../../core/repair/fixes/index.ts';
import { canFollow, following, isStill, motionBetween } from '../../core/repair/spaces.ts';
import { marksAfterCopying, type Marks } from '../../core/repair/statuses.ts';
import type { Space } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import { provenanceOf } from '../jobs/on-layer.ts';
import { operationById } from '../operations/index.ts';
import { unpackLayer } from '../project/exporting.ts';
import { packImage, packLabels, type PackedLayer } from '../project/packing.ts';
import { carried, subjectOf, type Carrying } from './carrying.ts';

export interface LayerRepair {
  operation: string;
  parameters: Record<string, unknown>;
  /** The layer to repair, then those that follow it. */
  layers: PackedLayer[];
  other?: PackedLayer;
}

interface Made {
  made: PackedLayer[];
  motion: Affine | null;
  losses: string[];
  marks: Marks[];
  provenance: Provenance;
}

/** New layers for old ones, with their names, tables and terms of use. */
export function repairLayers({ layers, other, ...asked }: LayerRepair, context: Context): Made {
  const repair = repairById(asked.operation);
  const parameters = checkParameters(repair, asked.parameters);
  const [{ effect }, leader] = [repair, unpackLayer(layers[0])];
  const [before, isMove] = [subjectOf(leader), effect === 'moves'];
  let after: Space;
  try {
    after = repair.space(before, parameters, other && subjectOf(unpackLayer(other)));
  } catch (error) {
    throw about(layers[0].layer.name, error);
  }
  const between = motionBetween(before, after);
  const motion = isMove && !isStill(between) ? between : null;
  const losses: string[] = [];
  const marks = layers.map((): Marks => ({}));
  const made = layers.map((packed, n) => {
    const { layer } = packed;
    if (!canFollow(layer, before, isMove))
      throw new Problem(`${layer.name} cannot follow ${layers[0].layer.name}.`, 'Repair it alone.');
    const onto = n === 0 ? after : following(layer, before, after, isMove);
    const { interpolation } = parameters as Pick<Carrying, 'interpolation'>;
    const source = n === 0 ? leader : unpackLayer(packed);
    const done = carried(source, { effect, onto, interpolation }, context);
    if (effect === 'copies' && layer.kind === 'labels' && 'ids' in source && 'ids' in done.value)
      marks[n] = marksAfterCopying({ ...layer, id: 0 }, source, done.value);
    losses.push(...done.losses.map((text) => `${layer.name}: ${text}`));
    const warnings = warningsAfter(subjectOf(done.value), layer.warnings, motion);
    const origin = { name: layer.name, fileName: layer.fileName, sourcePath: '', warnings };
    if (!('ids' in done.value)) return packImage(done.value, origin);
    return packLabels(done.value, origin, layer.kind === 'labels' ? layer.notice : '');
  });
  const provenance = provenanceOf(operationById(repair.id), parameters);
  return { made, motion, losses, marks, provenance };
}

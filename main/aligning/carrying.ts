import type { Request } from '../../core/api/contract.ts';
import type { Alignment, Warps } from '../../core/project/alignment.ts';
import { fileNameFor } from '../../core/project/naming.ts';
import { toFixed, toMoving, type Mapping, type Space } from '../../core/transform/transform.ts';
import type { Context } from '../../native/control.ts';
import { unpackLayer } from '../project/exporting.ts';
import { packImage, packLabels, type Origin, type PackedLayer } from '../project/packing.ts';
import { resampleAtlas, resampleVolume } from '../registration/resample.ts';
import { jacobianMap } from '../registration/warps.ts';

export interface Passage {
  alignment: Omit<Alignment, 'id'> & { warps: Warps };
  onto: Request<'carryLayer'>['onto'];
}

/** The mapping pulls: it carries the points of the space that is filled. */
function wayOnto({ alignment, onto }: Passage): [Mapping, Space] {
  return onto === 'scan'
    ? [toFixed(alignment), alignment.moving]
    : [toMoving(alignment), alignment.fixed];
}

/** A layer keeps saying so if the alignment that placed it was not good. */
function originOf(what: string, { alignment, onto }: Passage): Origin {
  const name = `${what} in ${alignment.names[onto]}`;
  const { verdict = 'good', reasons = [] } = alignment.assessment ?? {};
  const doubt = `It was placed by a ${verdict} alignment. ${reasons.join(' ')}`;
  const warnings = verdict === 'good' ? [] : [doubt];
  return { name, fileName: fileNameFor(name.replaceAll(' ', '_')), sourcePath: '', warnings };
}

interface Sampling {
  interpolation: 'linear' | 'cubic';
  smoothMm: number;
}

export function carryPacked(
  packed: PackedLayer,
  [mapping, space]: readonly [Mapping, Space],
  origin: Origin,
  { interpolation, smoothMm }: Sampling,
  context: Context,
): PackedLayer {
  const value = unpackLayer(packed);
  if (!('ids' in value))
    return packImage(resampleVolume(value, mapping, space, interpolation, context), origin);
  const notice = packed.layer.kind === 'labels' ? packed.layer.notice : '';
  return packLabels(resampleAtlas(value, mapping, space, smoothMm, context), origin, notice);
}

export function carryLayers(
  request: Passage & Sampling & { layers: PackedLayer[] },
  context: Context,
): PackedLayer[] {
  return request.layers.map((packed) =>
    carryPacked(packed, wayOnto(request), originOf(packed.layer.name, request), request, context),
  );
}

export function jacobianLayer(request: Passage, context: Context): PackedLayer[] {
  return [packImage(jacobianMap(...wayOnto(request), context), originOf('Jacobian', request))];
}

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

export function carryLayers(
  request: Passage & { layers: PackedLayer[]; interpolation: 'linear' | 'cubic'; smoothMm: number },
  context: Context,
): PackedLayer[] {
  const [mapping, space] = wayOnto(request);
  return request.layers.map((packed) => {
    const [value, origin] = [unpackLayer(packed), originOf(packed.layer.name, request)];
    if (!('ids' in value)) {
      return packImage(
        resampleVolume(value, mapping, space, request.interpolation, context),
        origin,
      );
    }
    const notice = packed.layer.kind === 'labels' ? packed.layer.notice : '';
    const atlas = resampleAtlas(value, mapping, space, request.smoothMm, context);
    return packLabels(atlas, origin, notice);
  });
}

export function jacobianLayer(request: Passage, context: Context): PackedLayer[] {
  return [packImage(jacobianMap(...wayOnto(request), context), originOf('Jacobian', request))];
}

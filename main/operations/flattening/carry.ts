import { carry } from '../../../core/flattening/carrying.ts';
import { globeOf, mirrored } from '../../../core/flattening/globe.ts';
import { labelNamer } from '../../../core/labels/table.ts';
import { idsIn, vertexCount, type VertexData } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import { counted, listed } from '../../../core/wording.ts';
import { operation } from '../operation.ts';
import { argument, requiredFlag } from '../ports.ts';
import { requireFitting } from './hemispheres.ts';
import { match, MATCHING, type Match } from './matching.ts';
import { hemisphereOf, requireSides, targetOf, type Hemisphere } from './spheres.ts';

const idsOf = (data: VertexData): number[] => (data.kind === 'labels' ? idsIn(data.maps) : []);

/** One is as "surface sphere" left it, and the other was not registered to it. */
function areUnregistered(pair: Hemisphere[]): boolean {
  const targets = pair.map(({ value }) => targetOf(value));
  return targets.includes('nothing') && targets.every((each) => !each || each === 'nothing');
}

export const surfaceCarry = operation({
  id: 'surface.carry',
  title: 'Carry to another mesh',
  summary:
    'Carry labels or values between two spheres that are in register, or two folded hemispheres, which are registered first.',
  inputs: {
    data: argument('vertexData', 'Labels or values for the vertices of the first mesh.'),
    from: requiredFlag('mesh', 'The sphere or folded hemisphere that the data is on.'),
    to: requiredFlag('mesh', 'The sphere or folded hemisphere to carry it to.'),
  },
  outputs: { out: 'vertexData' },
  parameters: MATCHING,
  run({ data, ...surfaces }, parameters, { control }) {
    const warnings: string[] = [];
    const [from, to] = [surfaces.from, surfaces.to].map((each) => hemisphereOf(each, warnings));
    requireFitting(data, from, from.side);
    from.layout ??= data.value.side;
    requireSides(from, to, parameters.mirror, warnings);

    const [source, target] = [globeOf(from.value), globeOf(to.value)];
    let carried: VertexData;
    let found: Match | undefined;
    if (source && target) {
      if (areUnregistered([from, to]))
        warnings.push('Neither sphere has been through "earbar surface register".');
      carried = carry(data.value, parameters.mirror ? mirrored(source) : source, target);
    } else if (source || target) {
      const [sphere, other] = source ? [from, to] : [to, from];
      throw new Problem(
        `${sphere.path}: It is a sphere, and ${other.path} is not.`,
        'Give two spheres that are in register, or two folded hemispheres.',
      );
    } else {
      found = match([from, to], parameters, control);
      carried = carry(data.value, found.registered, found.fixed);
    }

    const arrived = new Set(idsOf(carried));
    const vanished = idsOf(data.value).filter((id) => !arrived.has(id));
    if (carried.kind === 'labels' && vanished.length > 0)
      warnings.push(`No vertex is left for ${listed(vanished.map(labelNamer(carried.table)))}.`);
    const [maps, vertices] = [carried.maps.length, vertexCount(carried)];
    const line = `Carried ${counted(maps, 'map')} to ${vertices.toLocaleString('en-US')} vertices.`;
    const side = to.side ?? (parameters.mirror ? undefined : (from.side ?? data.value.side));
    return {
      outputs: { out: { ...carried, side } },
      data: { maps, vertices, vanished, correlation: found?.registered.correlation ?? null },
      report: { lines: found ? [found.line, line] : [line], warnings },
      failure: found?.failure,
    };
  },
});

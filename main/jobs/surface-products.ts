import { basename } from 'node:path';
import { statedSide, statedState } from '../../core/mesh/stored.ts';
import { stemOf } from '../../core/project/naming.ts';
import { overlayName, plainName, shapeName } from '../../core/project/surface-names.ts';
import type { Content } from '../files/output-kinds.ts';
import type { Operation } from '../operations/operation.ts';
import type { Origin, PackedLayer } from '../project/packing.ts';
import { packOverlay, packShape, type PackedPiece } from '../project/piece-packing.ts';
import { packResult } from './on-layer.ts';
import type { Source } from './on-surfaces.ts';

/** A result, with its file's name if it is in a folder, or its label if it is an extra. */
export type Product = Content & { name?: string; label?: string; title?: string };

function originOf(
  name: string,
  fileName: string,
  side: string | undefined,
  ending: string,
): Origin {
  const prefix = side ? `${side[0]}h.` : '';
  const own = `${prefix}${plainName(ending === 'surf' ? name.toLowerCase() : name)}.${ending}.gii`;
  return { name, fileName: fileName || own, sourcePath: '', warnings: [] };
}

/** What was mapped or carried: the first layer or overlay whose content the operation took. */
function subjectOf(sources: Source[], level = Infinity): string | undefined {
  const overlay = sources.filter((s) => 'piece' in s).find(({ piece }) => piece.kind !== 'shape');
  const layer = sources.find((each) => 'layer' in each)?.layer;
  const isCoarser = layer?.kind === 'labels' && level < layer.table.levels;
  return overlay?.piece.name ?? (isCoarser ? `${layer.name} level ${level}` : layer?.name);
}

/** Only meshes, vertex data, volumes and labels have a place in a project. */
export function packProducts(
  products: Product[],
  operation: Operation,
  sources: Source[],
  level?: number,
): (PackedLayer | PackedPiece)[] {
  const [subject, title] = [subjectOf(sources, level), operation.product ?? operation.title];
  const whole = subject ?? sources.find((each) => 'home' in each)?.home.name;
  const [notice] = sources.flatMap((source) => {
    const holder = 'layer' in source ? source.layer : source;
    return ('notice' in holder && holder.notice) || [];
  });
  return products.flatMap<PackedLayer | PackedPiece>((product) => {
    const { kind, value, name = '', label, title: own } = product;
    const fileName = basename(name);
    if (kind === 'mesh') {
      const [side, state = null] = [statedSide(value), statedState(value)];
      const called =
        own ?? shapeName(fileName || (state ?? label ?? `${title} of ${whole}`), state);
      const origin = originOf(called, fileName, side, 'surf');
      return { ...packShape(value, origin, side ?? null, state), notice };
    }
    if (kind === 'vertexData') {
      const inFolder = fileName && (value.maps[0].name || overlayName(fileName));
      const asExtra = label && `${label} (${operation.title.toLowerCase()})`;
      const called = own ?? (asExtra || inFolder || (subject ?? title));
      const ending = value.kind === 'labels' ? 'label' : 'shape';
      return { ...packOverlay(value, originOf(called, fileName, value.side, ending)), notice };
    }
    if (kind !== 'volume' && kind !== 'labels') return [];
    const called = own ?? `${label ?? (stemOf(fileName) || title)} of ${whole}`;
    const packed = packResult(value, called, []);
    if ('chunks' in packed) packed.layer.notice = notice ?? '';
    return packed;
  });
}

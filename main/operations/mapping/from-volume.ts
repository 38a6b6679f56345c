import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { atlasFromVolume, holdsLabels } from '../../../core/formats/atlas.ts';
import type { Atlas } from '../../../core/labels/atlas.ts';
import { meanAtVertices, modeAtVertices } from '../../../core/mapping/from-volume.ts';
import { voxelShares, type VoxelShares } from '../../../core/mapping/shares.ts';
import { idsIn, vertexCount, type VertexData } from '../../../core/mesh/vertex-data.ts';
import { Problem } from '../../../core/problem.ts';
import { stemOf } from '../../../core/project/naming.ts';
import { frameCount, frameOf, newVolume, type Volume } from '../../../core/volume.ts';
import { counted } from '../../../core/wording.ts';
import { reportProgress } from '../../../native/control.ts';
import type { Voxels } from '../../files/input-kinds.ts';
import { operation } from '../operation.ts';
import { argument } from '../ports.ts';
import { DEPTHS, doubtsOfPlace, hemispheresOf, RIBBON_INPUTS } from './ribbons.ts';

const SETTINGS = z.object({
  as: field(z.enum(['labels', 'values']).optional(), {
    label: 'Map as',
    summary: 'Labels take the mode and values the mean. Default: what the volume evidently holds.',
  }),
  coverage: field(z.number().min(0).max(1).default(0.25), {
    label: 'Coverage',
    summary: "The share of a vertex's ribbon that must be labelled for it to get a label.",
  }),
  skipZeros: field(z.boolean().default(false), {
    label: 'Skip zeros',
    summary: 'Leave voxels of 0 out of the mean, as for a masked image.',
  }),
  ...DEPTHS.shape,
});
type Settings = z.output<typeof SETTINGS>;

async function sourceOf(held: Voxels, as: Settings['as']): Promise<Atlas | Volume> {
  if ('ids' in held)
    return as === 'values'
      ? newVolume(held.grid, held.ids, { ...held.header, extraDims: [] })
      : held;
  if (as ? as === 'values' : !(held.asLabels && holdsLabels(held))) return held;
  return held.asLabels?.() ?? atlasFromVolume(held).atlas;
}

function mapped(
  source: Atlas | Volume,
  name: string,
  shares: VoxelShares,
  settings: Settings,
): VertexData {
  if ('ids' in source) {
    const values = modeAtVertices(shares, source.ids, settings.coverage);
    return { kind: 'labels', maps: [{ name, values }], table: source.table };
  }
  const length = frameCount(source.header);
  const maps = Array.from({ length }, (_, frame) => ({
    name: length > 1 ? `${name} ${frame + 1}` : name,
    values: meanAtVertices(shares, frameOf(source, frame), source.scale, settings.skipZeros),
  }));
  return { kind: 'values', maps };
}

function summaryOf(held: VertexData): { data: object; line: string } {
  const [vertices, { values }] = [vertexCount(held), held.maps[0]];
  const mapped = values.filter((v) => (held.kind === 'labels' ? v > 0 : !Number.isNaN(v))).length;
  const labels = held.kind === 'labels' ? idsIn(held.maps).length : undefined;
  const what =
    labels === undefined
      ? `${counted(held.maps.length, 'map')} of values`
      : counted(labels, 'label');
  const counts = [mapped, vertices].map((count) => count.toLocaleString('en-US')).join(' of ');
  return {
    data: { side: held.side ?? null, vertices, mapped, labels, maps: held.maps.length },
    line: `${what} on ${counts} vertices${held.side ? ` of the ${held.side} hemisphere` : ''}.`,
  };
}

export const surfaceFromVolume = operation({
  id: 'surface.from-volume',
  title: 'Volume to surface',
  summary:
    'Give each vertex the most frequent label, or the mean value, between the white and pial surfaces.',
  paper: 'Jung et al. (2021), NeuroImage 235:117997, section 3.1.5',
  inputs: { volume: argument('voxels', ''), ...RIBBON_INPUTS },
  outputs: { out: 'hemispheres' },
  namesLabels: true,
  parameters: SETTINGS,
  async run(inputs, settings, { control }) {
    const [{ name, path, value: held }, warnings] = [inputs.volume, [] as string[]];
    const hemispheres = hemispheresOf(inputs, settings, warnings);
    const source = await sourceOf(held, settings.as);
    warnings.push(...doubtsOfPlace(hemispheres, source.grid, path));
    const all = hemispheres.map((each, n) =>
      voxelShares(each, source.grid, (done) =>
        reportProgress(control, (n + done) / hemispheres.length),
      ),
    );
    if (all.every(({ starts }) => starts.at(-1) === 0)) {
      throw new Problem(
        `${path}: None of its voxels lies between the surfaces.`,
        'Bring it into their space with "earbar apply".',
      );
    }
    const out = all.map((shares, n) => ({
      ...mapped(source, stemOf(name), shares, settings),
      side: hemispheres[n].side,
    }));
    if (out.every((each) => each.kind === 'labels' && idsIn(each.maps).length === 0))
      warnings.push(`${path}: No vertex gets a label from it.`);
    const summaries = out.map(summaryOf);
    return {
      outputs: { out },
      data: { kind: out[0].kind, hemispheres: summaries.map(({ data }) => data) },
      report: { lines: summaries.map(({ line }) => line), warnings },
    };
  },
});

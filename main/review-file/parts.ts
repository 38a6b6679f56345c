import { deflateSync } from 'node:zlib';
import type { Responses } from '../../core/api/contract.ts';
import type { Report } from '../../core/api/operation.ts';
import { packMessage } from '../../core/api/wire.ts';
import { messageOf } from '../../core/problem.ts';
import type { Surface } from '../../core/project/surface.ts';
import { partId } from '../../core/review-file/about.ts';
import { bytePlanes, roundForDisplay } from '../../core/review-file/images.ts';
import type { Context } from '../../native/control.ts';
import { VERSION } from '../installation.ts';
import { runOnLayer } from '../jobs/on-layer.ts';
import { sheetHtml } from '../planning/folder.ts';
import { unpackStudy, type PackedStudy } from '../planning/from-project.ts';
import { unpackLayer } from '../project/exporting.ts';
import type { PackedLayer } from '../project/packing.ts';
import { floatsOf, integersOf } from '../project/piece-packing.ts';
import type { Gathered } from './gathering.ts';
import { partElement } from './page.ts';

function part(key: (string | number)[], value: unknown): string {
  return partElement(partId(...key), deflateSync(Buffer.concat(packMessage(value))));
}

/** They end the file, so that one that was cut off anywhere does not open with something missing. */
export function commonParts({ state, remarks, provenance, baseline }: Gathered): string[] {
  const start: Responses['start'] = {
    project: state,
    operations: [],
    problem: null,
    version: VERSION,
  };
  return [
    part(['remarks'], remarks),
    ...[...provenance].map(([id, each]) => part(['provenance', id], each)),
    ...(baseline ? [part(['baseline'], { ...baseline, layers: [] })] : []),
    part(['start'], start),
  ];
}

/** The atlas check's findings, without their fixes. A check that fails says why. */
async function checked(
  gathered: Gathered,
  layer: number,
  packed: PackedLayer,
  context: Context,
): Promise<Report> {
  const parameters = gathered.state.view.layers[layer]?.sides ?? {};
  try {
    const { report } = await runOnLayer(
      { operation: 'labels.check', layer, packed, parameters },
      context,
    );
    const findings = report.findings?.map((finding) => ({ ...finding, fixes: [] }));
    return { lines: report.lines, warnings: report.warnings, findings };
  } catch (error) {
    return { lines: [], warnings: [messageOf(error)] };
  }
}

export async function layerParts(
  gathered: Gathered,
  id: number,
  packed: PackedLayer,
  context: Context,
): Promise<{ parts: string[]; isRounded: boolean }> {
  if ('chunks' in packed) {
    const earlier = gathered.baseline?.layers.find(({ layer }) => layer.id === id);
    const parts = [
      part(['labels', id], packed.chunks),
      part(['check', id], { report: await checked(gathered, id, packed, context) }),
      ...(earlier ? [part(['earlier', id], earlier)] : []),
    ];
    return { parts, isRounded: false };
  }
  let isRounded = false;
  const parts = packed.frames.flatMap((frame, n) => {
    const volume = unpackLayer({ ...packed, frames: [frame] });
    if ('ids' in volume) return [];
    if (!gathered.exact && roundForDisplay(volume.data)) isRounded = true;
    return part(['image', id, n], bytePlanes(volume.data));
  });
  return { parts, isRounded };
}

export function surfaceParts({ pieces }: Gathered, { shapes, overlays }: Surface): string[] {
  return [
    ...shapes.map(({ id }) => {
      const [points, triangles] = pieces.get(id) ?? [];
      return part(['shape', id], { points: floatsOf(points), triangles: integersOf(triangles) });
    }),
    ...overlays.flatMap(({ id, kind }) =>
      (pieces.get(id) ?? []).map((frame, n) =>
        part(['map', id, n], kind === 'labels' ? integersOf(frame) : floatsOf(frame)),
      ),
    ),
  ];
}

export function planParts(study: PackedStudy): string[] {
  const { id, trajectories } = study.plan;
  return trajectories.length > 0
    ? [part(['sheet', id], { html: sheetHtml(unpackStudy(study)) })]
    : [];
}

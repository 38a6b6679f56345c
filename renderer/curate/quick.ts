import type { OperationInfo, Report } from '../../core/api/operation.ts';
import { checkParameters } from '../../core/api/fields.ts';
import { guideOf, type Guide } from '../../core/curation/imaging.ts';
import { pairForDrawing } from '../../core/curation/sides.ts';
import { runTool, type LabelTool, type Workpiece } from '../../core/curation/tool.ts';
import { provenanceSchema, tableChanges, type Edit } from '../../core/project/edit.ts';
import type { LabelLayer, Layer } from '../../core/project/layer.ts';
import { version } from '../project/state.ts';
import { censusOfLayer, images, labelIds } from '../project/voxels.ts';
import { operationOf, type Parameters } from './form.ts';
import { inputsToShow, layerIds, layersFor } from './inputs.ts';
import { livePairing } from './rules.ts';

function guideOfLayer(layer: Layer): Guide[] {
  const image = images.get(layer.id);
  if (!image || layer.kind !== 'image') return [];
  return [guideOf(layer.name, { ...layer, data: image.data }, image.contrast.automatic)];
}

/** What a tool works on, from the voxels that the page holds. Null while some are on their way. */
export function workpieceFor(info: OperationInfo, layer: LabelLayer): Workpiece | null {
  const chosen = inputsToShow(info).flatMap((input) => layersFor(info, input));
  const ids = labelIds.get(layer.id);
  if (!ids || chosen.some(({ id }) => !images.has(id) && !labelIds.has(id))) return null;
  const [other] = chosen.flatMap((each) => {
    const held = labelIds.get(each.id);
    return each.kind === 'labels' && held ? { ...each, ids: held } : [];
  });
  const census = censusOfLayer(layer);
  return { ...layer, ids, census, images: chosen.flatMap(guideOfLayer), other };
}

export function isQuick(tool: LabelTool, piece: Workpiece, values: Parameters): boolean {
  return tool.isQuick?.(piece, checkParameters(tool, values)) ?? true;
}

/** Runs a tool in the page, which spares it a job's copy of the whole layer. */
export function runInPage(
  tool: LabelTool,
  layer: LabelLayer,
  piece: Workpiece,
  values: Parameters,
): { edit: Edit; report: Report } {
  const pair: typeof pairForDrawing = (...given) => livePairing.value ?? pairForDrawing(...given);
  const { patch, table, report, parameters } = runTool(tool, piece, values, pair);
  const changes: Edit['changes'] = tableChanges(layer.id, layer.table, table);
  if (patch.length > 0) changes.push({ kind: 'voxels', layer: layer.id, patch });
  const info = operationOf(tool.id);
  const inputs = info && layerIds(info);
  const origin = { operation: tool.id, parameters, version: version.value, inputs };
  return {
    edit: { title: tool.title, changes, provenance: provenanceSchema.parse(origin) },
    report,
  };
}

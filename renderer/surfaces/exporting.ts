import type { Request } from '../../core/api/contract.ts';
import { countTogether } from '../../core/labels/census.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { maskOfLabels } from '../../core/mesh/mask.ts';
import { Problem } from '../../core/problem.ts';
import type { LabelLayer } from '../../core/project/layer.ts';
import { fileNameFor, stemOf } from '../../core/project/naming.ts';
import type { Overlay, Shape } from '../../core/project/surface.ts';
import { call } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { acceptNotice, exportTo } from '../project/exporting.ts';
import { project } from '../project/state.ts';
import { censusOfLayer, labelIds } from '../project/voxels.ts';
import { boxesOf, content } from './content.ts';
import { drawFigure } from './figure.ts';
import FigureDialog from './FigureDialog.vue';
import { unmeshed } from './following.ts';
import { making } from './keeping.ts';
import MeshDialog, { type MeshExport } from './MeshDialog.vue';
import { createMesher } from './mesher.ts';
import { shownStructures } from './structure-parts.ts';

const GLASS_OPACITY = 0.15;

type Parts = Request<'exportMeshes'>['parts'];

export function exportPiece({ id, kind, fileName }: Shape | Overlay): Promise<void> {
  const extension = { shape: '.surf.gii', values: '.shape.gii', labels: '.label.gii' }[kind];
  const stem = fileName.replace(/(\.(surf|shape|func|label))?\.(gii|stl|ply|obj|annot)$/i, '');
  return exportTo(kind === 'shape' ? 'mesh' : 'vertexData', [stem, extension], (target) =>
    call('exportPiece', { ...target, id }),
  );
}

async function solidParts(layer: LabelLayer, chosen: number[], name: string): Promise<Parts> {
  const [census, ids, mesher] = [censusOfLayer(layer), labelIds.get(layer.id), createMesher()];
  const members = chosen.length > 0 ? withDescendants(layer.table, chosen) : new Set(census.keys());
  const count = countTogether(census, members);
  if (!count || !ids) throw new Problem(`${name} has no voxels.`);
  const mask = maskOfLabels(layer.grid, ids, members, count.box);
  const mesh = await mesher.run('solid', mask).finally(mesher.stop);
  return mesh ? [{ ...mesh, name, colour: '#d8d2c8', opacity: 1 }] : [];
}

async function exportMeshes(): Promise<void> {
  const wish = await showDialog<MeshExport>(MeshDialog);
  if (!wish) return;
  const { solid, name, format, scale } = wish;
  for (const layer of new Set(
    solid ? [solid.layer] : shownStructures.value.map((each) => each.layer),
  ))
    if (!(await acceptNotice(layer))) return;
  // Joined to the rest, the glass would enclose it.
  const wanted = content.value.parts.filter(({ glass }) => !glass || format === '.glb');
  const shown = wanted.map(({ name, colour, opacity, mesh, glass }) => ({
    ...{ name, colour, points: mesh.points, triangles: mesh.triangles },
    opacity: glass ? GLASS_OPACITY : opacity,
  }));
  await exportTo('scene', [stemOf(fileNameFor(name)), format], async (target) => {
    const parts = solid ? await solidParts(solid.layer, solid.ids, name) : shown;
    return call('exportMeshes', { ...target, scale, parts });
  });
}

async function exportFigure(): Promise<void> {
  if (!(await showDialog(FigureDialog))) return;
  await exportTo('figure', [`${project.value?.name} figure`, '.png'], async ({ path, replace }) => {
    const blob = await drawFigure().convertToBlob();
    return call('exportFigure', { path, replace, png: new Uint8Array(await blob.arrayBuffer()) });
  });
}

const isReady = (): boolean => unmeshed.value + making.value === 0;

export const EXPORT_MESHES: Action = {
  title: 'Export meshes…',
  needsApp: true,
  enabled: isReady,
  run: exportMeshes,
};
export const EXPORT_FIGURE: Action = {
  title: 'Export a figure…',
  needsApp: true,
  keys: ['Ctrl+P'],
  enabled: () => isReady() && boxesOf(content.value).length > 0,
  run: exportFigure,
};

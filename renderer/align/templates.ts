import { voxelSizeMm } from '../../core/geometry/grid.ts';
import type { TemplateLayers } from '../../core/project/alignment.ts';
import type { Layer } from '../../core/project/layer.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { confirmAction } from '../common/dialogs.ts';
import { notify } from '../common/notices.ts';
import { choosePaths } from '../common/paths.ts';
import { showLibrary } from '../library/actions.ts';
import { project, templateLayers, templates } from '../project/state.ts';
import { forgetVoxels } from '../project/voxels.ts';
import { folder, mayDropLandmarks, scan, setTemplate } from './draft.ts';

/** Copies a template into the project, in the variant that suits a scan. Null if none is chosen. */
export async function readTemplate(
  inLibrary: boolean,
  suited: Layer | undefined,
  verb: string,
): Promise<TemplateLayers | null> {
  const [path] = inLibrary ? [await showLibrary(verb)] : await choosePaths('template');
  if (!path) return null;
  const voxelMm = suited ? Math.min(...voxelSizeMm(suited.grid)) : 0.5;
  const { template, notes, warnings } = await runJob('Reading the template', (job) =>
    call('addTemplate', { job, path, voxelMm, inLibrary }),
  );
  templates.value = [...templates.value, template];
  if (notes.length > 0) notify('info', notes.join(' '));
  if (warnings.length > 0) notify('warning', `${template.name}: ${warnings.join(' ')}`);
  return template;
}

export async function addTemplate(inLibrary: boolean): Promise<void> {
  const template = await readTemplate(inLibrary, scan.value, 'Align to it');
  if (template && (await mayDropLandmarks())) setTemplate(template.images[0].id);
}

const REMOVAL = [
  'Its copy in this project goes, with any landmarks and results that are not accepted. Undo does not bring it back. Its folder is untouched.',
  'Accepted layers stay. Kept alignments can still carry layers and be exported, but no longer be inspected.',
].join('\n\n');

export async function removeTemplate(): Promise<void> {
  const [name, opened] = [folder.value?.name, project.value?.id];
  if (!name || !opened || !(await confirmAction(`Remove ${name}?`, REMOVAL, 'Remove it'))) return;
  await call('removeTemplate', { project: opened, name });
  if (project.value?.id !== opened) return;
  const before = templateLayers.value;
  templates.value = templates.value.filter((each) => each.name !== name);
  setTemplate(0);
  for (const layer of before) if (!templateLayers.value.includes(layer)) forgetVoxels(layer.id);
}

import type { LabelLayer } from '../../../core/project/layer.ts';
import type { Details } from '../../../core/release/details.ts';
import { releaseFolderName } from '../../../core/release/naming.ts';
import { counted } from '../../../core/wording.ts';
import { call } from '../../api/call.ts';
import type { Action } from '../../common/action.ts';
import { showDialog } from '../../common/dialogs.ts';
import { notify } from '../../common/notices.ts';
import { choosePaths } from '../../common/paths.ts';
import { acceptNotice, replacingIfConfirmed } from '../../project/exporting.ts';
import { labelLayer, selectedLayer, view } from '../../project/state.ts';
import { copyMethods } from './copying.ts';
import ReleaseDialog from './ReleaseDialog.vue';

async function release(): Promise<void> {
  const wish = await showDialog<{ chosen: LabelLayer[]; details: Details }>(ReleaseDialog);
  if (!wish) return;
  const { chosen, details } = wish;
  view.value.release = details;
  for (const layer of chosen) if (!(await acceptNotice(layer))) return;
  const [path] = await choosePaths('release', releaseFolderName(details));
  if (!path) return;
  const layers = chosen.map(({ id }) => id);
  const result = await replacingIfConfirmed((job, replace) =>
    call('release', { job, layers, details, path, replace }),
  );
  if (!result) return;
  notify('info', `Released ${counted(result.written.length, 'file')} in ${path}`);
  for (const warning of result.warnings) notify('warning', warning);
}

export const RELEASE: Action = {
  title: 'Release the atlas…',
  needsApp: true,
  enabled: () => !!labelLayer.value,
  run: release,
};

export const COPY_METHODS: Action = {
  title: "Copy the layer's methods",
  enabled: () => !!selectedLayer.value,
  run: async () =>
    selectedLayer.value && copyMethods(await call('provenance', { layer: selectedLayer.value.id })),
};

import type { Layer } from '../../core/project/layer.ts';
import { layerViewSchema } from '../../core/project/view.ts';
import { call } from '../api/call.ts';
import { runJob } from '../api/jobs.ts';
import { commitLayers } from '../project/adding.ts';
import { view } from '../project/state.ts';
import { imageLayers, mayDropLandmarks, setScan, setTemplate } from './draft.ts';

/** Layers that come with a view of their own are neither shown nor selected as they are placed. */
export function hideOnArrival(added: readonly Layer[]): void {
  for (const { id, kind } of added) {
    const opacity = kind === 'labels' ? 0.4 : 1;
    view.value.layers[id] = layerViewSchema.parse({ visible: false, opacity });
  }
}

/** The demo's T1, as long as there is no second animal beside it. */
export function loneDemoHead(): Layer | undefined {
  const made = (name: string): Layer | undefined =>
    imageLayers.value.find((layer) => layer.name === name && !layer.sourcePath);
  return made('Synthetic animal 2') ? undefined : made('Synthetic T1');
}

export async function addSecondAnimal(): Promise<void> {
  const head = loneDemoHead();
  if (!head || !(await mayDropLandmarks())) return;
  const added = await runJob('Making an animal', (job) => call('addSecondAnimal', { job }));
  hideOnArrival(added);
  await commitLayers(added, { title: 'Add a second animal', changes: [] });
  setScan(added[0].id);
  setTemplate(head.id);
}

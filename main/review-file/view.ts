import type { ProjectState } from '../../core/api/contract.ts';
import { withoutSide } from '../../core/project/sideless.ts';
import { viewSchema, type View } from '../../core/project/view.ts';

/** The sender's way of looking, without a trace of what is not sent. */
export function reviewersView(
  view: View,
  { layers, surfaces }: Pick<ProjectState, 'layers' | 'surfaces'>,
): View {
  const isSent = (id: number | string): boolean => layers.some((layer) => layer.id === Number(id));
  const images = layers.filter(({ kind }) => kind === 'image').map(({ id }) => id);
  const isDark = images.every((id) => view.layers[id]?.visible === false);
  const overlays = surfaces.flatMap((surface) => surface.overlays);
  const isTheme = (theme: string): boolean =>
    overlays.some((each) => withoutSide(each.name) === theme);
  const { scene, plan, cursorMm, centreMm, zoom, radiological, interpolate } = view;
  const views = Object.entries(view.layers).filter(([id]) => isSent(id));
  return viewSchema.parse({
    ...{ cursorMm, centreMm, zoom, radiological, interpolate },
    workspace: 'Review',
    selectedLayer: view.selectedLayer,
    labelLayer: view.labelLayer,
    order: view.order.filter(isSent),
    layers: Object.fromEntries(
      views.map(([id, own]) => {
        const visible = own.visible || (isDark && Number(id) === images[0]);
        return [id, { ...own, visible, landmarks: [], locked: [] }];
      }),
    ),
    scene: {
      ...scene,
      inCurate: true,
      cuts: [],
      glass: scene.glass && (isSent(scene.glass) ? scene.glass : null),
      image: isSent(scene.image.layer) ? scene.image : undefined,
      colours: isTheme(scene.colours) ? scene.colours : '',
      borders: isTheme(scene.borders) ? scene.borders : '',
      overlays: Object.fromEntries(
        Object.entries(scene.overlays).filter(([theme]) => isTheme(theme)),
      ),
      // A surface without settings would be announced as newly opened.
      surfaces: Object.fromEntries(surfaces.map(({ id }) => [id, scene.surfaces[id] ?? {}])),
    },
    plan: {
      ...plan,
      colours: plan.colours === 'thickness' ? plan.colours : 'plain',
      brain: plan.brain && (isSent(plan.brain) ? plan.brain : null),
    },
  });
}

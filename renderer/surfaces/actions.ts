import { piecesOf } from '../../core/project/surface.ts';
import type { Action } from '../common/action.ts';
import { toggle } from '../common/action.ts';
import { editable, surfaces } from '../project/state.ts';
import { toolActions, VIEW_TOOLS } from '../viewer/tools.ts';
import { FRAME, LOOK_ACTIONS, RESET_VIEW } from './aiming.ts';
import { otherFrame, switchFrame } from './changing.ts';
import { EXPORT_FIGURE, EXPORT_MESHES } from './exporting.ts';
import { chooseOperation, surfaceOperations } from './making.ts';
import { scene } from './settings.ts';
import { morphPlaces } from './shapes.ts';
import { STRUCTURE_ACTIONS } from './showing.ts';

function morphing(title: string, key: string, next: () => number | undefined): Action {
  return {
    title,
    keys: [key],
    enabled: () => next() !== undefined,
    run: () => (scene.value.morph = next() ?? 0),
  };
}

export function surfaceMenus(): Record<string, Action[][]> {
  return {
    Scene: [
      STRUCTURE_ACTIONS,
      [...LOOK_ACTIONS, FRAME, RESET_VIEW],
      [{ title: 'Contours in the slices', ...toggle(() => scene.value, 'contours') }],
      [
        ...piecesOf(surfaces.value)
          .filter(otherFrame)
          .map((piece) => ({
            title: `Read ${piece.name} as ${otherFrame(piece)}`,
            needsApp: true,
            enabled: () => editable.value,
            run: () => switchFrame(piece),
          })),
        EXPORT_FIGURE,
        EXPORT_MESHES,
      ],
    ],
    Cortex: [
      [
        morphing('Next shape', ']', () => morphPlaces.value.find((at) => at > scene.value.morph)),
        morphing('Previous shape', '[', () =>
          morphPlaces.value.findLast((at) => at < scene.value.morph),
        ),
      ],
      surfaceOperations.value.map(({ id, title }) => ({
        title: `${title}…`,
        run: () => chooseOperation(id),
      })),
    ],
    Tools: [toolActions(VIEW_TOOLS)],
  };
}

import type { OperationInfo } from '../../core/api/operation.ts';
import type { Layer } from '../../core/project/layer.ts';
import { view, viewOf } from '../project/state.ts';

/**
 * Maps of shares get a fixed scale, in colours that let the anatomy show, and lie above the labels
 * that they were made from. The extras are the last of the added layers.
 */
export function showShares(
  info: OperationInfo,
  extras: readonly string[],
  added: readonly Layer[],
): void {
  extras.forEach((name, n) => {
    const colourMap = info.extras.find((extra) => extra.name === name)?.colourMap;
    if (!colourMap) return;
    const layer = added[added.length - extras.length + n];
    Object.assign(viewOf(layer), { colourMap, range: [0, 1], opacity: 0.9 });
    view.value.order = [...view.value.order.filter((id) => id !== layer.id), layer.id];
  });
}

import { ref } from 'vue';
import { canHoldParts } from '../../../core/hierarchy/arranging.ts';
import { withDescendants } from '../../../core/labels/hierarchy.ts';
import type { Label } from '../../../core/labels/table.ts';
import { labelById, labelLayer } from '../../project/state.ts';
import { setExpanded } from '../tree.ts';
import { moveInto, treeOf } from './arranging.ts';
import { selection } from './selection.ts';

/** A closed group opens when labels are held over it this long. */
const OPENING_DELAY_MS = 700;

let dragged: number[] = [];
/** Not yet while a drag starts, as a browser gives up if the page then changes under the pointer. */
export const isDragging = ref(false);
/** The group that a drop would move them into, or 0 for the top level. */
export const target = ref<number | null>(null);
let opening: number | undefined;

export function startDrag({ dataTransfer }: DragEvent, { id }: Label): void {
  dataTransfer?.setData('application/x-earbar-label', String(id));
  dragged = selection.value.includes(id) ? selection.value : [id];
}

export function aimAt(into: number | null): void {
  if (into === target.value) return;
  target.value = into;
  clearTimeout(opening);
  if (into) opening = window.setTimeout(setExpanded, OPENING_DELAY_MS, into, true);
}

/** A drop on a region means its group. Without a label, it is the top level. */
export function dragOver(event: DragEvent, label?: Label): void {
  if (!labelLayer.value || dragged.length === 0) return;
  isDragging.value = true;
  const tree = treeOf(labelLayer.value);
  const into = !label ? 0 : canHoldParts(tree, label.id) ? label.id : label.parent;
  const moves = dragged.some((id) => labelById.value.get(id)?.parent !== into);
  const allowed = moves && !withDescendants(tree.table, dragged).has(into);
  aimAt(allowed ? into : null);
  if (allowed) event.preventDefault();
}

export function endDrag(): void {
  dragged = [];
  isDragging.value = false;
  aimAt(null);
}

export async function drop(): Promise<void> {
  const [ids, into] = [dragged, target.value];
  endDrag();
  if (into !== null) await moveInto(ids, into);
}

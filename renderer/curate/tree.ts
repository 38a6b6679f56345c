import { computed, reactive, ref, watch } from 'vue';
import { lineage } from '../../core/labels/hierarchy.ts';
import type { Label } from '../../core/labels/table.ts';
import { activeLabel, labelById, labelLayer } from '../project/state.ts';
import { children, table } from './labels.ts';

export interface TreeRow {
  label: Label;
  depth: number;
  /** Undefined for a label without parts. */
  expanded?: boolean;
}

export const query = ref('');
const expanded = reactive(new Set<number>());

export function setExpanded(id: number, open: boolean): void {
  if (open) expanded.add(id);
  else expanded.delete(id);
}

export function revealLabel(id: number): void {
  for (const above of lineage(labelById.value, id).slice(0, -1)) expanded.add(above.id);
}

/** The labels whose name, abbreviation or id fits a search; the closest first. Null without one. */
export function labelsMatching(labels: readonly Label[], search: string): Label[] | null {
  const whole = search.trim().toLowerCase();
  const words = whole.split(/\s+/);
  const rank = ({ id, name, abbreviation }: Label): number => {
    const texts = [String(id), name.toLowerCase().replaceAll('_', ' '), abbreviation.toLowerCase()];
    if (texts.includes(whole)) return 0;
    const text = `${texts[1]} ${texts[2]} ${name.toLowerCase()}`;
    return words.every((word) => text.includes(word)) ? (text.startsWith(whole) ? 1 : 2) : -1;
  };
  return whole
    ? labels.filter((label) => rank(label) >= 0).sort((a, b) => rank(a) - rank(b))
    : null;
}

export const matches = computed(() => labelsMatching(table.value.labels, query.value));

/** What the tree shows, from top to bottom. A search shows its matches alone, without indents. */
export const rows = computed((): TreeRow[] => {
  const below = (parent: number, depth: number): TreeRow[] =>
    (children.value.get(parent) ?? []).flatMap((label) => {
      const open = children.value.has(label.id) ? expanded.has(label.id) : undefined;
      return [{ label, depth, expanded: open }, ...(open ? below(label.id, depth + 1) : [])];
    });
  return matches.value?.map((label) => ({ label, depth: 0 })) ?? below(0, 0);
});

watch([() => labelLayer.value?.id, () => activeLabel.value?.id], ([layer, id], [lastLayer]) => {
  if (layer !== lastLayer) {
    expanded.clear();
    query.value = '';
  }
  if (id) revealLabel(id);
});

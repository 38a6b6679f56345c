import { z } from 'zod';

export const MAX_LABEL_ID = 0xffffffff;
export const labelIdSchema = z.number().int().min(1).max(MAX_LABEL_ID);

export const labelSchema = z.object({
  id: labelIdSchema,
  name: z.string(),
  abbreviation: z.string(),
  colour: z.string().regex(/^#[0-9a-f]{6}$/),
  /** 0 for none. A parent's level is always lower than its child's. */
  parent: z.number().int().min(0).max(MAX_LABEL_ID),
  /** The coarsest level at which the label appears. It goes on until its children take over. */
  level: z.number().int().min(1),
});
export type Label = z.infer<typeof labelSchema>;

export const MOST_LEVELS = 64;

export const labelTableSchema = z.object({
  levels: z.number().int().min(1).max(MOST_LEVELS),
  labels: z.array(labelSchema),
});
export type LabelTable = z.infer<typeof labelTableSchema>;

export function hexColour(channels: readonly number[]): string {
  const byte = (value: number): number => Math.max(0, Math.min(255, Math.round(value)));
  return `#${channels.map((value) => byte(value).toString(16).padStart(2, '0')).join('')}`;
}

export function colourChannels(colour: string): number[] {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

/** Hues step by the golden angle, so that neighbouring ids, which often touch, differ clearly. */
export function defaultColour(id: number): string {
  const hue = (id * 137.508) % 360;
  const lightness = [0.6, 0.5, 0.7][id % 3];
  const reach = 0.72 * Math.min(lightness, 1 - lightness);
  return hexColour(
    [0, 8, 4].map((shift) => {
      const sector = (shift + hue / 30) % 12;
      return 255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)));
    }),
  );
}

export function defaultName(id: number): string {
  return `Label ${id}`;
}

export function newLabel(id: number, fields: Partial<Label> = {}): Label {
  const label = { id, abbreviation: '', colour: defaultColour(id), parent: 0, level: 1, ...fields };
  return { ...label, name: fields.name || defaultName(id) };
}

export function labelsById(table: LabelTable): Map<number, Label> {
  return new Map(table.labels.map((label) => [label.id, label]));
}

export function labelNamer(table: LabelTable): (id: number) => string {
  const byId = labelsById(table);
  return (id) => byId.get(id)?.name ?? defaultName(id);
}

/** Lays labels, whole or in part, over a table. Ids it lacks are added. */
export function mergeLabels(
  table: LabelTable,
  updates: readonly (Partial<Label> & { id: number })[],
): LabelTable {
  const byId = labelsById(table);
  for (const update of updates) {
    byId.set(update.id, newLabel(update.id, { ...byId.get(update.id), ...update }));
  }
  const labels = [...byId.values()].sort((a, b) => a.id - b.id);
  return {
    levels: labels.reduce((most, { level }) => Math.max(most, level), table.levels),
    labels,
  };
}

export const EMPTY_TABLE: LabelTable = { levels: 1, labels: [] };

/** The lowest id above all those in use, or the first gap once the top is reached. */
export function freeId(table: LabelTable): number {
  const used = labelsById(table);
  let id = table.labels.reduce((most, label) => Math.max(most, label.id), 0) + 1;
  if (id > MAX_LABEL_ID) for (id = 1; used.has(id);) id++;
  return id;
}

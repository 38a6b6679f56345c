import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import type { TemplateLayers } from '../../core/project/alignment.ts';
import { damage } from '../../core/project/damage.ts';
import type { ImageLayer } from '../../core/project/layer.ts';
import { companionTitle } from '../../core/project/naming.ts';
import { emptyLayers, insertLayer, readLayer, storedRow } from './layers.ts';
import type { PackedLayer } from './packing.ts';
import { sql } from './statements.ts';
import { checkedJson } from './untrusted.ts';

export interface PackedTemplate {
  name: string;
  images: PackedLayer[];
  companions: PackedLayer[];
}

/** Its layers are stored as absent, which keeps them out of the layer list and of exports. */
export function insertTemplate(db: Database, { name, images, companions }: PackedTemplate): void {
  const insert = (layers: PackedLayer[]): string =>
    JSON.stringify(layers.map((packed) => insertLayer(db, packed, false)));
  for (const { layer } of companions) layer.name = companionTitle(layer.name);
  const query = 'INSERT INTO templates (name, images, companions) VALUES (?, ?, ?)';
  sql(db, query).run(name, insert(images), insert(companions));
}

export type TemplateRow = Record<keyof PackedTemplate, string>;
const IDS = z.array(z.number().int()).max(1000);

export function templateOf(db: Database, { name, ...row }: TemplateRow): TemplateLayers {
  const what = `The template "${name}"`;
  const read = (ids: string, kinds: string[]): TemplateLayers['companions'] =>
    checkedJson(IDS, ids, what).map((id) => {
      if (kinds.includes(storedRow(db, id)?.described.kind ?? ''))
        return readLayer(db, id, 'stored');
      throw damage(`${what} lacks its layer ${id}.`);
    });
  const images = read(row.images, ['image']) as ImageLayer[];
  return { name, images, companions: read(row.companions, ['image', 'labels']) };
}

export function readTemplates(db: Database): TemplateLayers[] {
  const rows = sql<[], TemplateRow>(db, 'SELECT * FROM templates ORDER BY id').all();
  return rows.map((row) => templateOf(db, row));
}

/** Frees every copy of that name. Their rows in `layers` stay, so no kept alignment's id is reused. */
export function deleteTemplate(db: Database, name: string): void {
  const copies = readTemplates(db).filter((each) => each.name === name);
  const layers = copies.flatMap(({ images, companions }) => [...images, ...companions]);
  emptyLayers(
    db,
    layers.map(({ id }) => id),
  );
  sql(db, 'DELETE FROM templates WHERE name = ?').run(name);
}

import type { Database } from 'better-sqlite3';
import type { TemplateLayers } from '../../core/project/alignment.ts';
import type { ImageLayer } from '../../core/project/layer.ts';
import { companionTitle } from '../../core/project/naming.ts';
import { insertLayer, readLayer } from './layers.ts';
import type { PackedLayer } from './packing.ts';
import { sql } from './statements.ts';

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

export function readTemplates(db: Database): TemplateLayers[] {
  const read = (ids: string): TemplateLayers['companions'] =>
    (JSON.parse(ids) as number[]).map((id) => readLayer(db, id, 'stored'));
  return sql<[], Record<keyof PackedTemplate, string>>(db, 'SELECT * FROM templates ORDER BY id')
    .all()
    .map(({ name, images, companions }) => ({
      name,
      images: read(images) as ImageLayer[],
      companions: read(companions),
    }));
}

/** Frees every copy of that name. Their rows in `layers` stay, so no kept alignment's id is reused. */
export function deleteTemplate(db: Database, name: string): void {
  const copies = readTemplates(db).filter((each) => each.name === name);
  for (const { id } of copies.flatMap(({ images, companions }) => [...images, ...companions])) {
    for (const table of ['frames', 'extensions', 'labels', 'chunks']) {
      sql(db, `DELETE FROM ${table} WHERE layer = ?`).run(id);
    }
  }
  sql(db, 'DELETE FROM blobs WHERE hash NOT IN (SELECT hash FROM frames)').run();
  sql(db, 'DELETE FROM templates WHERE name = ?').run(name);
}

import type { Database } from 'better-sqlite3';
import type { TemplateLayers } from '../../core/project/alignment.ts';
import type { ImageLayer } from '../../core/project/layer.ts';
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

import type { TableResponses } from '../../core/api/tables.ts';
import { Problem } from '../../core/problem.ts';
import { writeTable } from '../files/tables.ts';
import { holdsTable } from '../files/text-kinds.ts';
import { readLayer } from '../project/layers.ts';
import type { Handlers } from './handlers.ts';
import { exportFile } from './surfaces.ts';

export const TABLE_HANDLERS: Pick<Handlers, keyof TableResponses> = {
  async areTables({ host }, { paths, uploads }) {
    for (const path of [...paths, ...uploads.map(({ name }) => name)]) {
      // Opening the file will say what is wrong with it.
      if (!(await holdsTable({ ...host.scope, uploads }, path).catch(() => false))) return false;
    }
    return true;
  },
  exportLabelTable(session, { layer: id, format, ...target }) {
    const layer = session.project().read((db) => readLayer(db, id));
    if (layer.kind !== 'labels') throw new Problem(`${layer.name} holds no labels.`);
    return exportFile(session, target, () =>
      writeTable(target.path, { table: layer.table, format }),
    );
  },
};

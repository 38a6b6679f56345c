import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { offsetAt } from '../../core/geometry/grid.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { labelAtLevel, lastLevel } from '../../core/labels/hierarchy.ts';
import { labelsById, newLabel } from '../../core/labels/table.ts';
import { operation } from './operation.ts';

/** The voxel's id at each level, coarsest first. */
function idsByLevel({ ids, table, storedLevels }: Atlas, offset: number): number[] {
  if (storedLevels) return storedLevels.map((level) => level[offset]);
  const id = ids[offset];
  const byId = labelsById(table);
  const length = id === 0 ? 0 : lastLevel(table, id);
  return Array.from({ length }, (_, n) => labelAtLevel(byId, id, n + 1).id);
}

export const where = operation({
  id: 'where',
  title: 'Structure at a point',
  summary: 'Name the structure at a point, at each level from the coarsest.',
  inputs: { atlas: 'labels' },
  outputs: {},
  parameters: z.object({
    at: field(z.tuple([z.number(), z.number(), z.number()]), {
      label: 'Point',
      summary: 'The point in RAS millimetres: x grows to the right, y forwards and z upwards.',
    }),
  }),
  run({ atlas }, { at }) {
    const offset = offsetAt(atlas.grid, at);
    const byId = labelsById(atlas.table);
    const data = (offset < 0 ? [] : idsByLevel(atlas, offset)).flatMap((id, n) => {
      const { name, abbreviation } = byId.get(id) ?? newLabel(id);
      return id === 0 ? [] : [{ level: n + 1, id, name, abbreviation }];
    });
    const warnings = offset < 0 ? [`The point ${at.join(', ')} lies outside the volume.`] : [];
    const columns = ['Level', 'Id', 'Name', 'Abbreviation'];
    const rows = data.map((row) => Object.values(row));
    const report = data.length
      ? { lines: [], warnings, table: { columns, rows } }
      : { lines: ['No structure.'], warnings };
    return { outputs: {}, data, report };
  },
});

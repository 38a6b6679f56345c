import type { Database } from 'better-sqlite3';
import type { Restoring, StructureToRestore } from '../../core/api/history.ts';
import { restoreStructure } from '../../core/history/restoring.ts';
import { withDescendants } from '../../core/labels/hierarchy.ts';
import { labelsById } from '../../core/labels/table.ts';
import { Problem } from '../../core/problem.ts';
import { tableChanges } from '../../core/project/edit.ts';
import { counted } from '../../core/wording.ts';
import { changesBetween, patchBetween, voxelChanges } from './differences.ts';
import { readLayers } from './layers.ts';
import type { Project } from './project.ts';
import { summaryOf } from './timeline.ts';
import { readVersions } from './versions.ts';

type Proposed = Omit<Restoring, 'summary'>;

function oneStructure(
  now: Database,
  then: Database,
  { layer, id, locked }: StructureToRestore,
  source: string,
): Proposed {
  const [is, was] = [now, then].map((db) => readLayers(db).find((each) => each.id === layer));
  const label = was?.kind === 'labels' && labelsById(was.table).get(id);
  if (!label) throw new Problem(`It had no structure ${id} in that layer at ${source}.`);
  if (is?.kind !== 'labels') {
    throw new Problem(`${was.name} has been removed since.`, 'Restore the whole version instead.');
  }
  if (withDescendants(is.table, locked).has(id))
    throw new Problem(`${label.name} is locked.`, 'Unlock it to restore it.');
  const tables = { now: is.table, then: was.table };
  const { table, patch, spared } = restoreStructure({
    id,
    locked,
    ...tables,
    patch: patchBetween(now, then, was),
  });
  const changes = [...tableChanges(layer, is.table, table), ...voxelChanges(layer, patch)];
  return {
    edit: { title: `Restore ${label.name} from ${source}`, changes },
    warnings: spared > 0 ? [`Locks keep ${counted(spared, 'voxel')} as they are now.`] : [],
  };
}

/** The edit that would bring back a moment, or one structure of it. It may hold no change. */
export function proposeRestoring(
  project: Project,
  revision: number,
  structure?: StructureToRestore,
): Restoring {
  const version = project.read(readVersions).find((each) => each.revision === revision);
  const source = version ? `"${version.name}"` : `step ${revision}`;
  return project.readAt(revision, (then) =>
    project.read((now) => {
      const proposed = structure
        ? oneStructure(now, then, structure, source)
        : {
            edit: { title: `Restore ${source}`, changes: changesBetween(now, then) },
            warnings: [],
          };
      return { ...proposed, summary: summaryOf(now, proposed.edit.changes) };
    }),
  );
}

import { voxelVolumeMm3 } from '../../core/geometry/grid.ts';
import { isT1 } from '../../core/library/roles.ts';
import { describeRoute, routeBetween } from '../../core/library/routes.ts';
import type { Step } from '../../core/transform/chain.ts';
import type { Space } from '../../core/transform/transform.ts';
import { allInOrder } from '../files/errors.ts';
import { ANY_FILE } from '../files/scope.ts';
import { readOwnFolder } from '../files/transform-folder.ts';
import { readSpace } from '../files/volumes.ts';
import { requireEntry } from './entries.ts';
import { layoutOfEntry } from './finding.ts';
import { listPairs } from './pairs.ts';

/** The way from one template's space to another's. */
export interface Passage {
  /** "Yerkes19 → NMT → INIA19". */
  route: string;
  steps: Step[];
  warnings: string[];
}

/** A template of the library, as a place to carry things from or to. */
export interface LibrarySpace {
  name: string;
  passageTo(other: LibrarySpace): Promise<Passage>;
  /** That of its finest T1. The grid of what is carried chooses among the variants of NMT v2. */
  spaceFor(carried: Pick<Space, 'grid'>): Promise<Space>;
}

async function readPassage(from: string, to: string): Promise<Passage> {
  const legs = routeBetween(await listPairs(), from, to);
  const steps = await allInOrder(
    legs.map(async ({ pair, inverse }) => ({
      transform: await readOwnFolder(ANY_FILE, pair.folder),
      inverse,
    })),
  );
  const warnings = legs.flatMap(({ pair: { moving, fixed, doubts } }) =>
    doubts.length > 0 ? `The pair of ${moving} and ${fixed} is doubtful. ${doubts.join(' ')}` : [],
  );
  return { route: describeRoute(from, legs), steps, warnings };
}

export function librarySpace(given: string): LibrarySpace {
  const entry = requireEntry(given);
  return {
    name: entry.name,
    passageTo: ({ name }) => readPassage(entry.name, name),
    async spaceFor(carried) {
      const { scope, files } = await layoutOfEntry(entry, Math.cbrt(voxelVolumeMm3(carried.grid)));
      const spaces = await allInOrder(files.filter(isT1).map(({ file }) => readSpace(scope, file)));
      const [{ grid, header }] = spaces.sort(
        (a, b) => voxelVolumeMm3(a.grid) - voxelVolumeMm3(b.grid),
      );
      return { grid, header };
    },
  };
}

import type { Report } from '../api/operation.ts';
import type { Grid } from '../geometry/grid.ts';
import type { LabelArray } from '../labels/atlas.ts';
import { groupPieces, listPieces, offsetsOf } from '../labels/pieces.ts';
import { refillFromNeighbours } from '../labels/refill.ts';
import { labelNamer, type LabelTable } from '../labels/table.ts';
import { idsIn } from '../labels/window.ts';
import { counted, listed, rounded } from '../wording.ts';
import { absorbSmall } from './absorbing.ts';
import { gapsIn, undrawnHalf, type Half } from './halves.ts';
import { fillByManhattan } from './manhattan.ts';
import { voteRadially } from './radial.ts';
import { regrowInSheet } from './regrowing.ts';

export interface Work {
  halves: Half[];
  table: LabelTable;
  /** The labels that were chosen. */
  takesPart: (id: number) => boolean;
  isUnlocked: (id: number) => boolean;
}

/** One of the papers' steps. It changes the halves in place, and says what the user should know. */
export interface Step {
  title: string;
  run(work: Work): Partial<Report>;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const percent = (share: number): string => `${rounded(100 * share, 1)}%`;
const mayLose =
  ({ takesPart, isUnlocked }: Work) =>
  (id: number): boolean =>
    takesPart(id) && isUnlocked(id);

export const MASKING: Step = {
  title: 'Mask',
  run({ halves, takesPart }) {
    let [all, outside] = [0, 0];
    for (const { ids, mask } of halves) {
      for (let at = 0; at < ids.length; at++) {
        if (ids[at] === 0 || !takesPart(ids[at])) continue;
        all++;
        if (!mask[at]) [ids[at], outside] = [0, outside + 1];
      }
    }
    const warning = `${percent(outside / all)} of the labelled voxels lie outside the mask. Check that the two are aligned, and choose only the labels that belong in it.`;
    return { warnings: outside > all / 3 ? [warning] : [] };
  },
};

/** What an alignment spilt into a hemisphere that was not drawn is not part of the atlas. */
export const ONE_SIDE: Step = {
  title: 'Clear spill across the midline',
  run({ halves, takesPart }) {
    const ids = undrawnHalf(halves)?.ids;
    ids?.forEach((id, at) => id && takesPart(id) && (ids[at] = 0));
    return {};
  },
};

function filling(title: string, fill: typeof fillByManhattan): Step {
  return {
    title,
    run({ halves, takesPart }) {
      const undrawn = undrawnHalf(halves);
      const drawn = halves.filter((half) => half !== undrawn);
      for (const half of drawn) fill(half, takesPart);
      const empty = sum(drawn.map((half) => gapsIn(half).empty));
      const lines = empty > 0 ? [`No label reaches ${counted(empty, 'voxel')} of the mask.`] : [];
      const warning = `The ${undrawn?.side} hemisphere has next to no labels, so it is not filled. Mirror the other onto it.`;
      return { lines, warnings: undrawn ? [warning] : [] };
    },
  };
}

export const FILLING = filling('Fill', fillByManhattan);
export const REGROWING = filling('Regrow', regrowInSheet);

/** `white` is a mask on the whole grid. */
export function radialVote(white: Uint8Array): Step {
  return {
    title: 'Radial vote',
    run({ halves, takesPart }) {
      const gaps = halves.map(gapsIn).map(({ all, empty }) => all - empty);
      const counts = halves.map((half, n) =>
        gaps[n] ? voteRadially(half, idsIn(half.grid, white), takesPart) : { all: 0, voted: 0 },
      );
      const share =
        sum(counts.map(({ voted }) => voted)) / (sum(counts.map(({ all }) => all)) || 1);
      const text = `${percent(share)} of the labelled cortex lies on a path from white matter to the pial surface.`;
      const remedy = 'Check that the white matter lines the inside of the cortex, and only that.';
      return share < 0.5 ? { warnings: [`Only ${text} ${remedy}`] } : { lines: [text] };
    },
  };
}

/** What only a locked label reaches is offered to it, so that the lock keeps it and no hole opens. */
function refill(grid: Grid, ids: LabelArray, offsets: number[], { isUnlocked }: Work): void {
  refillFromNeighbours(grid, ids, offsets, isUnlocked);
  const unreached = offsets.filter((at) => ids[at] === 0);
  refillFromNeighbours(grid, ids, unreached);
}

/** Removes each piece with less than a share of its label's largest in that hemisphere. */
export function pruning(share: number, refills: boolean): Step {
  return {
    title: share < 1 ? 'Remove islands' : 'Keep the largest',
    run(work) {
      const counts = work.halves.map(({ grid, ids }) => {
        const islands = groupPieces(listPieces(grid, ids, null))
          .filter(([{ id }]) => mayLose(work)(id))
          .flatMap((pieces) => pieces.filter(({ voxels }) => voxels < share * pieces[0].voxels));
        const offsets = islands.flatMap(offsetsOf);
        if (refills) refill(grid, ids, offsets, work);
        else for (const at of offsets) ids[at] = 0;
        return islands.length;
      });
      return { lines: [`Removes ${counted(sum(counts), 'island')}.`] };
    },
  };
}

export function absorbing(belowMm3: number): Step {
  return {
    title: 'Merge small regions',
    run(work) {
      const { halves, table, isUnlocked } = work;
      const nameOf = labelNamer(table);
      const all = absorbSmall(halves, table, belowMm3, mayLose(work), isUnlocked).map((each) => {
        const where = each.sides.length > 1 ? 'on both sides' : `on the ${each.sides[0]}`;
        return { ...each, where, name: `${nameOf(each.id)} (${each.id})` };
      });
      const harmed = all
        .filter(({ into }) => into)
        .map(({ id, into, name, where }) => ({
          id,
          text: `${name} joins ${nameOf(into)} ${where}`,
        }));
      const alone = all.filter(({ into }) => !into).map(({ name, where }) => `${name} ${where}`);
      return {
        harmed,
        lines: all.length === 0 ? [`No region is below ${rounded(belowMm3)} mm³.`] : [],
        warnings:
          alone.length > 0 ? [`Small, but with no neighbour to join: ${listed(alone)}.`] : [],
      };
    },
  };
}

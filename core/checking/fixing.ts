import { obey, type Rules } from '../curation/rules.ts';
import type { Atlas } from '../labels/atlas.ts';
import type { Census } from '../labels/census.ts';
import { childrenById } from '../labels/hierarchy.ts';
import { appendRun, changedVoxels, clearingPatch, forEachRun } from '../labels/patch.ts';
import { mergePatches, type Patch } from '../labels/patch.ts';
import { refillFromNeighbours } from '../labels/refill.ts';
import { labelNamer, labelsById, mergeLabels, type LabelTable } from '../labels/table.ts';
import { boxOfPatch, idsIn, offsetInWindow, patchOfWindow, windowOn } from '../labels/window.ts';
import { counted, listed } from '../wording.ts';
import type { Finding, Fix } from './finding.ts';

export type Choice = [Finding, Fix];

/** Voxels that were edited since the check are left alone. */
function stillValid({ ids }: Atlas, patch: Patch): Patch {
  const runs: number[] = [];
  forEachRun(patch, (start, length, from, to) => {
    for (let at = start; at < start + length; at++)
      if (ids[at] === from) appendRun(runs, at, 1, from, to);
  });
  return Uint32Array.from(runs);
}

function refilled({ grid, ids }: Atlas, patch: Patch, { protectedIds }: Rules): Patch {
  const box = boxOfPatch(grid, patch);
  if (!box) return patch;
  const [window, offsets]: [ReturnType<typeof windowOn>, number[]] = [
    windowOn(grid, box, 0, 1),
    [],
  ];
  forEachRun(patch, (start, length, from) => {
    if (protectedIds.has(from)) return;
    for (let at = start; at < start + length; at++) offsets.push(offsetInWindow(window, at));
  });
  const [before, after] = [idsIn(window, ids), idsIn(window, ids)];
  refillFromNeighbours(window, after, offsets, (id) => !protectedIds.has(id));
  return mergePatches(patchOfWindow(window, before, after), patch);
}

/** Where each dissolved label ends up. One that has taken in another stays, so none chases its tail. */
function heirsOf({ table }: Atlas, fixes: readonly Fix[], rules: Rules): Map<number, number> {
  const [heirs, gainers, byId] = [new Map<number, number>(), new Set<number>(), labelsById(table)];
  for (const fix of fixes) {
    if (!('dissolve' in fix) || gainers.has(fix.dissolve) || heirs.has(fix.dissolve)) continue;
    const into = heirs.get(fix.into) ?? fix.into;
    if (into !== 0 && !byId.has(into)) continue;
    heirs.set(fix.dissolve, into);
    if (!rules.protectedIds.has(fix.dissolve)) gainers.add(into);
  }
  return heirs;
}

/** Neighbours that are copied from opposite sides would swap their borders, so the first decides. */
function inAgreement(chosen: readonly Choice[]): Fix[] {
  const mirrored = new Set<number>();
  return chosen.map(([{ kind, ids }, fix]) => {
    if (kind !== 'asymmetry' || !('patch' in fix)) return fix;
    const runs: number[] = [];
    forEachRun(fix.patch, (start, length, from, to) => {
      if (!mirrored.has(from) && !mirrored.has(to)) runs.push(start, length, from, to);
    });
    for (const id of ids) mirrored.add(id);
    return { ...fix, patch: Uint32Array.from(runs) };
  });
}

/** A dissolved label leaves the table only once it has neither voxels nor parts. */
function tableAfter(
  atlas: Atlas & { census: Census },
  patch: Patch,
  mayGo: (id: number) => boolean,
): { table: LabelTable; lines: string[] } {
  const left = new Map([...atlas.census].map(([id, { voxels }]) => [id, voxels]));
  forEachRun(patch, (_, length, from, to) => {
    left.set(from, (left.get(from) ?? 0) - length).set(to, (left.get(to) ?? 0) + length);
  });
  const children = childrenById(atlas.table);
  const goes = (id: number): boolean => mayGo(id) && !left.get(id) && !children.has(id);
  const gone = atlas.table.labels.filter(({ id }) => goes(id)).map(({ name }) => name);
  const emptied = [...atlas.census.keys()].filter((id) => !left.get(id) && !goes(id));
  const kept = { ...atlas.table, labels: atlas.table.labels.filter(({ id }) => !goes(id)) };
  const gainers = [...left].flatMap(([id, voxels]) => (id && voxels > 0 ? { id } : []));
  return {
    // Mirroring can give voxels to a partner that the table lacked.
    table: mergeLabels(kept, gainers),
    lines: [
      ...(gone.length > 0 ? [`Removes ${listed(gone, 3)} from the table.`] : []),
      ...(emptied.length > 0
        ? [`Leaves no voxel of ${listed(emptied.map(labelNamer(atlas.table)), 3)}.`]
        : []),
    ],
  };
}

/** One fix for each finding, as one edit that obeys the rules. Where two meet, the earlier wins. */
export function fixFindings(
  atlas: Atlas & { census: Census },
  chosen: readonly Choice[],
  rules: Rules,
): { patch: Patch; table: LabelTable; lines: string[] } {
  const fixes = inAgreement(chosen);
  const patchesThat = (refill: boolean): Patch => {
    const patches = fixes.flatMap((fix) =>
      'patch' in fix && !!fix.refill === refill ? [fix.patch] : [],
    );
    return stillValid(atlas, mergePatches(...patches));
  };
  const heirs = heirsOf(atlas, fixes, rules);
  const cleared =
    heirs.size > 0 ? clearingPatch(atlas.ids, new Set(heirs.keys())) : new Uint32Array();
  const wished: number[] = [];
  forEachRun(
    mergePatches(
      patchesThat(false),
      refilled(atlas, patchesThat(true), rules),
      cleared.map((id, n) => (n % 4 === 3 ? cleared[n - 1] : id)),
    ),
    (start, length, from, to) => {
      const heir = heirs.get(to) ?? to;
      if (heir !== from) appendRun(wished, start, length, from, heir);
    },
  );
  const own = new Set(chosen.flatMap(([{ ids }]) => ids));
  const { patch, lines } = obey(Uint32Array.from(wished), rules, own);

  const { table, lines: effects } = tableAfter(
    atlas,
    patch,
    (id) => heirs.has(id) && !rules.protectedIds.has(id),
  );
  return {
    patch,
    table,
    lines: [`Changes ${counted(changedVoxels(patch), 'voxel')}.`, ...effects, ...lines],
  };
}

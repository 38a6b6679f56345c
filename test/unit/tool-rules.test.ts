import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LABEL_TOOLS } from '../../core/curation/tools/index.ts';
import { Problem } from '../../core/problem.ts';
import { tableChanges } from '../../core/project/edit.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { readPacked } from '../../main/project/layers.ts';
import { packLabels } from '../../main/project/packing.ts';
import { createProject, Project } from '../../main/project/project.ts';
import { atlasOf, centresOf, idsFor, ORDERS, storedAs } from '../support/grids.ts';
import { nextWrite } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';
import {
  anyAtlas,
  anyToolUse,
  drawn,
  givenFor,
  TOOL_USES,
  toolNamed,
  use,
} from '../support/tools.ts';

const atlases = anyAtlas([0, 0, 0, 0, 1, 2, 3], 6, 8).filter(
  ({ table }) => table.labels.length === 3,
);

test('every tool has parameters for the tests below', () => {
  expect(Object.keys(TOOL_USES).map((name) => `labels.${name}`)).toEqual(
    LABEL_TOOLS.map(({ id }) => id),
  );
});

test('no tool gives a locked label a voxel or takes one from it, mirrored or not', async () => {
  await fc.assert(
    fc.property(atlases, anyToolUse, fc.boolean(), (atlas, [name, values], mirror) => {
      const rules = { protect: [2], ...(toolNamed(name).draws && { mirror }) };
      const { ids } = use(name, atlas, { ...values, ...rules }, givenFor(name, atlas.grid));
      expect([...ids].map((id) => id === 2)).toEqual([...atlas.ids].map((id) => id === 2));
    }),
    { numRuns: 400 },
  );
});

test('a label takes voxels only from what the paint-over rule names', async () => {
  await fc.assert(
    fc.property(atlases, anyToolUse, fc.constantFrom(0, 3), (atlas, [name, values], only) => {
      const settings = { ...values, label: 1, labels: [1], over: only ? String(only) : 'empty' };
      const known = Object.entries(settings).filter(
        ([key]) => key in toolNamed(name).parameters.shape,
      );
      const { ids } = use(name, atlas, Object.fromEntries(known), givenFor(name, atlas.grid));
      expect([...atlas.ids].filter((id, n) => ids[n] !== id && id !== 1 && id !== only)).toEqual(
        [],
      );
    }),
    { numRuns: 400 },
  );
});

describe('live mirroring', () => {
  const labels = [
    { id: 1, name: 'Left putamen' },
    { id: 2, name: 'Right putamen' },
    { id: 3, name: 'Pons' },
  ];
  const partner = (id) => [0, 2, 1][id] ?? id;
  const gridOf = (order) => storedAs(order, [8, 6, 6], [0.5, 0.6, 0.75], [-1.75, -1.5, -1.875]);
  const drawing = anyToolUse.filter(([name]) => !!toolNamed(name).draws);

  test('keeps a symmetric atlas symmetric, with each id on its own side', async () => {
    const halves = idsFor(gridOf(ORDERS[0]), [0, 0, 1, 3]);
    await fc.assert(
      fc.property(fc.constantFrom(...ORDERS), halves, drawing, (order, half, [name, values]) => {
        const [grid, centres] = [gridOf(order), centresOf(gridOf(order))];
        const places = new Map(centres.map((mm, n) => [mm.map((v) => v.toFixed(2)).join(), n]));
        const opposite = centres.map(([x, y, z]) =>
          places.get([-x, y, z].map((v) => v.toFixed(2)).join()),
        );
        const start = centres.map(([x], n) => (x < 0 ? half[n] : partner(half[opposite[n]])));
        fc.pre(start.includes(1) && start.includes(3));
        const { ids } = use(
          name,
          atlasOf(grid, start, labels),
          { ...values, mirror: true },
          givenFor(name, grid),
        );
        expect([...ids]).toEqual(opposite.map((n) => partner(ids[n])));
        expect(centres.filter(([x], n) => ids[n] === (x < 0 ? 2 : 1))).toEqual([]);
      }),
      { numRuns: 300 },
    );
  });

  test('reflects in the midline given, and adds the partner of an offset', () => {
    const grid = storedAs(ORDERS[5], [21, 3, 3], [1, 1, 1], [-10, -1, -1]);
    const atlas = drawn(grid, ([x]) => (x === -9 ? 4 : 0));
    const values = {
      label: 4,
      points: [[-3, 0, 0]],
      diameter: 0,
      mirror: true,
      midline: 2,
      offset: 1000,
    };
    const { ids, table } = use('paint', atlas, values);
    const expected = ([x, y, z]) => (x === -9 ? 4 : y || z ? 0 : x === -3 ? 4 : x === 7 ? 1004 : 0);
    expect([ids, table.labels.map(({ id }) => id)]).toEqual([drawn(grid, expected).ids, [4, 1004]]);
  });
});

test('painting with a group gives each voxel to its nearest part', () => {
  const grid = storedAs(ORDERS[0], [9, 1, 1], [1, 1, 1], [0, 0, 0]);
  const parts = [{ id: 5 }, { id: 1, parent: 5, level: 2 }, { id: 2, parent: 5, level: 2 }];
  const atlas = atlasOf(grid, [0, 1, 0, 0, 0, 0, 2, 3, 0], parts);
  expect([...use('paint', atlas, { label: 5, points: [[4, 0, 0]], diameter: 7 }).ids]).toEqual([
    0, 1, 1, 1, 2, 2, 2, 2, 0,
  ]);
});

test('any sequence of tools is undone and redone through identical voxels and tables', async () => {
  const steps = fc.array(fc.tuple(anyToolUse, fc.boolean()), { minLength: 15, maxLength: 25 });
  let edits = 0;
  const property = fc.asyncProperty(atlases, steps, async (start, uses) => {
    const path = join(scratch(), 'study.earbar');
    const origin = { name: 'labels', fileName: 'labels.nii.gz', sourcePath: '', warnings: [] };
    await createProject(path, [packLabels(start, origin)]);
    const project = new Project(path);
    const stored = () => unpackLayer(project.read((db) => readPacked(db, 1)));
    const snapshot = ({ ids, table }) => ({ ids: [...ids], table });
    const states = [snapshot(start)];
    for (const [[name, values], mirror] of uses) {
      const before = stored();
      let after;
      try {
        after = use(
          name,
          before,
          { ...values, ...(toolNamed(name).draws && { mirror }) },
          givenFor(name, start.grid),
        );
      } catch (error) {
        if (error instanceof Problem && /no labelled voxels|is a group/.test(error.message))
          continue;
        throw error;
      }
      if (after.patch.length === 0) continue;
      const changes = [
        ...tableChanges(1, before.table, after.table),
        { kind: 'voxels', layer: 1, patch: after.patch },
      ];
      project.commit(nextWrite(project), { title: name, changes });
      states.push(snapshot(after));
      edits++;
    }
    const walk = (way) => [
      snapshot(stored()),
      ...states.slice(1).map(() => (project.step(way, nextWrite(project)), snapshot(stored()))),
    ];
    expect(walk('undo').reverse()).toEqual(states);
    expect(walk('redo')).toEqual(states);
    project.close();
  });
  await fc.assert(property, { numRuns: 20 });
  expect(edits).toBeGreaterThan(100);
});

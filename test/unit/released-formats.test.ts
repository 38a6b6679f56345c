import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pointMapper, toFixed, toMoving } from '../../core/transform/transform.ts';
import { findingsOf } from '../../core/planning/study.ts';
import { packStudy, unpackStudy } from '../../main/planning/from-project.ts';
import { readAlignment, readAlignments } from '../../main/project/alignments.ts';
import { unpackLayer } from '../../main/project/exporting.ts';
import { labelsOf, readLayers, readPacked } from '../../main/project/layers.ts';
import { readPlans } from '../../main/project/plans.ts';
import { Project } from '../../main/project/project.ts';
import { readRemarks } from '../../main/project/remarks.ts';
import { FORMAT, formatOf } from '../../main/project/schema.ts';
import { readTemplates } from '../../main/project/templates.ts';
import { findRevision } from '../../main/project/versions.ts';
import { ROOT } from '../support/places.ts';
import { GRID, nextWrite, storedIds, VOXELS } from '../support/projects.ts';
import { scratch } from '../support/scratch.ts';

const FORMATS = Array.from({ length: FORMAT }, (_, n) => n + 1);

function copyOf(format: number) {
  const path = join(scratch(), 'old.earbar');
  copyFileSync(join(ROOT, `test/fixtures/format-${format}.earbar`), path);
  return path;
}

// Each fixture has a ramp and a label layer that was painted, renamed, and the renaming undone.
test.each(FORMATS)('format %d opens whole', (format) => {
  const project = new Project(copyOf(format));
  const original = new Uint32Array(VOXELS).fill(65537, 100, 200);
  expect(unpackLayer(project.read((db) => readPacked(db, 2)))).toMatchObject({
    grid: GRID,
    extensions: [{ code: 6, bytes: Buffer.from('a remark') }],
    scale: { slope: 2, intercept: 1 },
    data: new Int16Array(VOXELS).map((_, n) => (n % 40) - 20),
  });
  expect(project.view()).toMatchObject({ cursorMm: [1, 2, 3], layers: { 2: { range: [5, 9] } } });
  expect(storedIds(project)).toEqual(original.slice().fill(65537, 45000, 45050));
  project.step('redo', nextWrite(project));
  expect(project.read((db) => labelsOf(db, 1))[1]).toMatchObject({
    name: 'Pu',
    parent: 1,
    level: 2,
  });
  project.step('undo', nextWrite(project));
  project.step('undo', nextWrite(project));
  expect(storedIds(project)).toEqual(original);
  project.close();
});

test.each(FORMATS)(
  'format %d is read without being written, and a copy can be edited',
  async (format) => {
    const path = copyOf(format);
    const before = readFileSync(path);
    const project = new Project(path, 'read');
    const counts = (opened: Project) =>
      opened.read((db) =>
        [readLayers(db), readTemplates(db), readAlignments(db)].map((all) => all.length),
      );
    const expected = format === 1 ? [2, 0, 0] : [2, 1, 1];
    expect(counts(project)).toEqual(expected);
    await project.copyTo(`${path}.copy.earbar`);
    project.close();
    expect(readFileSync(path).equals(before)).toBe(true);

    const copy = new Project(`${path}.copy.earbar`);
    expect(copy.read(formatOf)).toBe(FORMAT);
    expect(counts(copy)).toEqual(expected);
    copy.close();
  },
);

test.each(FORMATS.slice(1))('format %d keeps its template and its alignment', (format) => {
  const project = new Project(copyOf(format));
  const alignment = project.read((db) => readAlignment(db, 1));
  expect(pointMapper(toMoving(alignment))([1, 1, 1])).toEqual(
    [4, 3, 0].map((mm) => expect.closeTo(mm, 5)),
  );
  expect(pointMapper(toFixed(alignment))([4, 3, 0])).toEqual(
    [1, 1, 1].map((mm) => expect.closeTo(mm, 5)),
  );
  expect(alignment.setup).toMatchObject({
    settings: { smoothing: 2 },
    landmarks: [{ name: 'AC' }],
  });
  expect(project.read(readTemplates)).toMatchObject([
    {
      name: 'Ramp template',
      images: [{ id: alignment.setup.template }],
      companions: [{ kind: 'labels' }],
    },
  ]);
  for (let n = 0; n < 2; n++) project.step('undo', nextWrite(project));
  expect(project.read(readAlignments)).toEqual([]);
  project.close();
});

// Its skull is two spheres of 28 and 30 mm about (0, 17, 16). The plan was started, and then filled in.
test.each(FORMATS.slice(2))(
  'format %d keeps its plan, with its skull and its history',
  (format) => {
    const project = new Project(copyOf(format));
    const [plan] = project.read(readPlans);
    expect(plan).toMatchObject({
      ...{ name: 'Recording', animal: 'M3', version: 2, scan: 2, atlas: 1, frame: 'ac' },
      ...{ space: 'F99', sinusWidthMm: 2.5, marginMm: 1.5, touchedAt: { tiltDeg: 0 } },
      landmarks: { leftEar: [-25, 0, 0], ac: [0, 20, 15] },
      proposal: { alignment: 1, acMm: [0, 19, 15] },
      hazards: [{ kind: 'other', layer: 1, label: 1 }],
      arm: { name: 'Left arm', ml: { zero: 50, sense: -1 }, jointMm: [30, 0, 90], checked: true },
      errors: { pitchDeg: 1.1, trials: 200, seed: 7 },
      trajectories: [
        {
          targetMm: [-10.5, 5, 32],
          structure: { label: 65537, side: 'left', point: null },
          probe: { contacts: 8, contactPitchMm: 0.2 },
          ...{ approach: { tiltDeg: 0 }, craniotomyDiameterMm: 6, notes: 'Slowly.' },
        },
        { approach: { entryMm: [12, 17, 43] } },
      ],
      chambers: [{ trajectory: 'b', turnDeg: 30, profile: { innerDiameterMm: 12 } }],
      screws: [{ name: 'Front', lengthMm: 1.5 }],
      fiducials: [{ reading: { ap: 30, ml: 60, dv: 55 } }, {}, {}],
    });
    const study = unpackStudy(project.read((db) => packStudy(db, plan)));
    const [{ readout }, { chamber }] = findingsOf(study);
    expect(study.stale).toEqual([]);
    expect(readout.readings?.set.target).toEqual({ ap: 5, ml: 60.5, dv: 47 });
    expect(readout.entry?.fromSkullMm).toBeCloseTo(
      Math.sqrt(30 ** 2 - 10.5 ** 2 - 12 ** 2) - 16,
      0,
    );
    expect([readout.targetName, !!chamber]).toEqual(['Putamen', true]);

    const versions = [1, 2, 3, 4].map(() => {
      project.step('undo', nextWrite(project));
      return project.read(readPlans).at(0)?.version;
    });
    expect(versions).toEqual([2, 2, 1, undefined]);
    for (let n = 0; n < 2; n++) project.step('redo', nextWrite(project));
    expect(project.read(readPlans)).toEqual([plan]);
    project.close();
  },
);

// Its renaming was redone and undone until the journal passed a checkpoint.
test.each(FORMATS.slice(3))('format %d keeps its remarks, its version and its past', (format) => {
  const project = new Project(copyOf(format));
  expect(project.read(readRemarks)).toMatchObject([
    {
      kind: 'thread',
      text: 'Too wide.',
      place: { cursorMm: [1, 2, 3] },
      subject: { label: 65537 },
    },
    { kind: 'answer', text: 'Narrowed.' },
    { kind: 'resolution', resolved: true },
    { kind: 'status', status: 'ready', author: 'reviewer' },
  ]);
  const revision = project.read((db) => findRevision(db, 'Renamed'));
  const names = [revision - 1, revision].map((each) => {
    const past = project.at(each);
    const { name } = past.read((db) => labelsOf(db, 1))[1];
    past.close();
    return name;
  });
  expect(names).toEqual(['Putamen', 'Pu']);
  project.close();
});

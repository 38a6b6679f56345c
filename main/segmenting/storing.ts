import type { Database } from 'better-sqlite3';
import type { Segmented } from '../../core/api/segmenting.ts';
import type { Change } from '../../core/project/edit.ts';
import type { Layer } from '../../core/project/layer.ts';
import { piecesOf, withoutPiece } from '../../core/project/surface.ts';
import type { SegmentRecord } from '../../core/segmenting/record.ts';
import { basisOf, isFirst, keyOf, type Made } from '../../core/segmenting/stages.ts';
import { alignmentFrom, warnOfSides } from '../aligning/keeping.ts';
import { insertAlignment } from '../project/alignments.ts';
import { readFamilies } from '../project/families.ts';
import { readSurfaces } from '../project/pieces.ts';
import { placeResults } from '../project/placing-results.ts';
import type { Project } from '../project/project.ts';
import { storeAbsent } from '../session/layers.ts';
import { propose } from '../session/surfaces.ts';
import type { Bench } from './bench.ts';
import { provenanceOf } from './provenance.ts';
import type { Ran } from './running.ts';

/** A surface that has gained a shape or an overlay since is the user's, and stays. */
function storeSurfaces(
  db: Database,
  { setup, scan }: Bench,
  pieces: Ran['pieces'],
): Pick<Segmented, 'changes' | 'surfaces' | 'pieces'> {
  const outgoing = readSurfaces(db).filter(
    (surface) =>
      pieces.length > 0 &&
      piecesOf([surface]).every(({ segment }) => segment?.setup.scan === setup.scan),
  );
  const families = readFamilies(db).filter(
    ({ home }) => !outgoing.some(({ id }) => id === home.id),
  );
  const proposal = propose(db, placeResults(families, pieces, [], scan.layer.name));
  const gone = piecesOf(outgoing).map(({ id }) => id);
  const removals = gone.map((layer): Change => ({ kind: 'presence', layer, present: false }));
  return {
    ...proposal,
    changes: [...proposal.changes, ...removals],
    surfaces: gone.reduce(withoutPiece, proposal.surfaces),
  };
}

/** Stores what ran as absent, each part with its record. `earlier` are the scan's results so far. */
export function storeRan(
  project: Project,
  bench: Bench,
  earlier: Made<Layer>[],
  { layers, pieces, trial, warnings, figures, marks, failure }: Ran,
): Segmented {
  return project.write((db) => {
    const { setup } = bench;
    const fresh = trial && insertAlignment(db, alignmentFrom(db, trial.outcome), trial.warps);
    const alignment = fresh ?? bench.alignment;
    const recordOf = (place: Pick<SegmentRecord, 'stage' | 'result' | 'mark'>): SegmentRecord => ({
      ...{ ...place, setup },
      warnings: (isFirst(place) && warnings[place.stage]) || [],
      figures: (isFirst(place) && figures[place.stage]) || {},
      basis: basisOf(place.stage, setup, { ...marks, alignment: alignment?.id }),
    });
    const replaced = layers.map((each) =>
      earlier.find((old) => keyOf(old.segment) === keyOf(each)),
    );
    const packed = layers.map(({ stage, result, mark, packed: own }, n) => {
      const old = replaced[n];
      own.layer.segment = recordOf({ stage, result, mark });
      if ('chunks' in own && old?.kind === 'labels')
        own.layer.forebears = [...(old.forebears ?? []), old.id];
      return own;
    });
    if (alignment)
      warnOfSides(
        packed.filter((each) => 'chunks' in each),
        alignment,
      );
    for (const { piece, side } of pieces)
      piece.segment = recordOf({ stage: 'surfaces', result: `${side} ${piece.name}`, mark: 0 });

    const added = storeAbsent(
      [project, packed],
      replaced.flatMap((old) => old?.id ?? []),
    ) as Made<Layer>[];
    const patches = added.flatMap(({ id }, n) =>
      layers[n].patch?.length ? [[id, layers[n].patch]] : [],
    );
    const surfaces = storeSurfaces(db, bench, pieces);
    const made = {
      added,
      pieces: surfaces.pieces,
      edited: replaced.map((old, n) => (layers[n].patch?.length && old?.id) || 0),
    };
    return {
      ...{ ...surfaces, added, failure, alignment: fresh },
      patches: Object.fromEntries(patches),
      provenance: provenanceOf(setup, alignment?.id ?? 0, earlier, made),
    };
  });
}

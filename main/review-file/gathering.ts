import type { Database } from 'better-sqlite3';
import type { Baseline } from '../../core/api/comparing.ts';
import type { ProjectState } from '../../core/api/contract.ts';
import { Problem } from '../../core/problem.ts';
import { piecesOf } from '../../core/project/surface.ts';
import type { LayerProvenance } from '../../core/provenance/record.ts';
import type { ReviewFile, Terms } from '../../core/review-file/about.ts';
import { KINDS, lackedBy, type Choice, type Offer } from '../../core/review-file/choice.ts';
import type { Remark } from '../../core/review/remark.ts';
import { listed } from '../../core/wording.ts';
import { packStudy, type PackedStudy } from '../planning/from-project.ts';
import { readAlignments } from '../project/alignments.ts';
import { baselineOf } from '../project/baseline.ts';
import { projectIdentity } from '../project/identity.ts';
import { historyOf } from '../project/journal.ts';
import { readFrames, readLayers, readPacked, sourcePaths } from '../project/layers.ts';
import type { Frame, PackedLayer } from '../project/packing.ts';
import { describePiece, readSurfaces } from '../project/pieces.ts';
import { readPlans } from '../project/plans.ts';
import type { Project } from '../project/project.ts';
import { readRemarks } from '../project/remarks.ts';
import { readVersions } from '../project/versions.ts';
import { provenanceOf } from '../provenance/provenance.ts';
import { projectName } from '../session/recent.ts';
import {
  publicAlignment,
  publicLayer,
  publicProvenance,
  publicSurface,
  remarksOn,
} from './privacy.ts';
import { scrubberFor, type Scrub } from './scrubbing.ts';
import { reviewersView } from './view.ts';

/** All that goes into a review file, with what is private already taken out. Maps are by id. */
export interface Gathered {
  about: Omit<ReviewFile, 'rounded'>;
  state: ProjectState;
  exact: boolean;
  layers: Map<number, PackedLayer>;
  pieces: Map<number, Frame[]>;
  studies: PackedStudy[];
  provenance: Map<number, LayerProvenance>;
  remarks: Remark[];
  baseline: Baseline | null;
}

export function offerOf(db: Database): Offer {
  return { layers: readLayers(db), surfaces: readSurfaces(db), plans: readPlans(db) };
}

function chosenOf(offer: Offer, choice: Choice): Pick<ProjectState, keyof Offer> {
  const chosen = {
    layers: offer.layers.filter(({ id }) => choice.layers.includes(id)),
    surfaces: offer.surfaces.filter(({ id }) => choice.surfaces.includes(id)),
    plans: offer.plans.filter(({ id }) => choice.plans.includes(id)),
  };
  if (KINDS.some((kind) => chosen[kind].length < new Set<unknown>(choice[kind]).size))
    throw new Problem('Something that was chosen is no longer in the project.', 'Choose again.');
  if (chosen.layers.length + chosen.surfaces.length === 0)
    throw new Problem('There would be nothing to review.', 'Choose a layer or a surface.');
  for (const plan of chosen.plans) {
    const lacking = lackedBy(plan, offer, choice);
    if (lacking.length === 0) continue;
    throw new Problem(
      `The plan "${plan.name}" rests on ${listed(lacking)}, and its readouts would be wrong without.`,
      'Send that too, or leave the plan out.',
    );
  }
  return chosen;
}

function earlierOf(project: Project, revision: number, choice: Choice, scrub: Scrub): Baseline {
  const version = project.read(readVersions).find((each) => each.revision === revision);
  const then = project.at(revision);
  try {
    const whole = then.read((db) => baselineOf(db, version?.name ?? `Step ${revision}`));
    return {
      ...whole,
      layers: whole.layers
        .filter(({ layer }) => choice.layers.includes(layer.id))
        .map(({ layer, chunks }) => ({ layer: publicLayer(layer, scrub), chunks })),
      plans: whole.plans
        .filter(({ id }) => choice.plans.includes(id))
        .map((plan) => ({
          ...plan,
          basis: plan.basis.filter(({ source }) => choice.layers.includes(source)),
        })),
    };
  } finally {
    then.close();
  }
}

function publicPacked(packed: PackedLayer, scrub: Scrub): PackedLayer {
  return 'chunks' in packed
    ? { layer: publicLayer(packed.layer, scrub), chunks: packed.chunks }
    : { layer: publicLayer(packed.layer, scrub), frames: packed.frames, extensions: [] };
}

function termsOf(db: Database, { layers, surfaces }: Offer): Terms[] {
  return [
    ...layers.map((each) => ({ ...each, notice: each.kind === 'labels' ? each.notice : '' })),
    ...piecesOf(surfaces).map((each) => ({ ...each, notice: describePiece(db, each.id).notice })),
  ].flatMap(({ id, name, notice }) => (notice ? { id, name, notice } : []));
}

export function gatherReview(project: Project, choice: Choice): Gathered {
  return project.read((db) => {
    const scrub = scrubberFor([project.path, ...sourcePaths(db)]);
    const chosen = chosenOf(offerOf(db), choice);
    const sent = {
      layers: chosen.layers.map((layer) => publicLayer(layer, scrub)),
      surfaces: chosen.surfaces.map((surface) => publicSurface(surface, scrub)),
      plans: chosen.plans,
    };
    const [identity, name, { revision }] = [
      projectIdentity(db),
      projectName(project.path),
      historyOf(db),
    ];
    const baseline =
      choice.earlier === null ? null : earlierOf(project, choice.earlier, choice, scrub);
    const earlier = baseline && { revision: choice.earlier ?? 0, title: baseline.title };
    const layers = new Map(
      sent.layers.map(({ id }) => [id, publicPacked(readPacked(db, id), scrub)]),
    );
    return {
      about: { identity, revision, name, written: Date.now(), earlier, terms: termsOf(db, sent) },
      state: {
        ...{ ...sent, id: identity, identity, name, path: null, templates: [] },
        readOnly: 'It is a review file.',
        alignments: readAlignments(db)
          .filter(({ setup }) => layers.has(setup.scan))
          .map((alignment) => publicAlignment(alignment, scrub)),
        view: reviewersView(project.view(), sent),
        history: { revision, undo: null, redo: null },
      },
      exact: choice.exact,
      layers,
      pieces: new Map(piecesOf(sent.surfaces).map(({ id }) => [id, readFrames(db, id)])),
      studies: sent.plans.map((plan) => {
        const study = packStudy(db, plan);
        const labels = [...study.labels].map(
          ([id, each]) => [id, publicPacked(each, scrub)] as const,
        );
        return { ...study, scan: publicPacked(study.scan, scrub), labels: new Map(labels) };
      }),
      provenance: new Map(
        [...sent.layers, ...piecesOf(sent.surfaces)].map(({ id }) => [
          id,
          publicProvenance(provenanceOf(db, id, { paths: false }), scrub),
        ]),
      ),
      remarks: remarksOn(readRemarks(db), choice),
      baseline,
    };
  });
}

import type { SegmentResponses } from '../../core/api/segmenting.ts';
import { Problem } from '../../core/problem.ts';
import { writeBytes } from '../files/atomic.ts';
import { readPacked } from '../project/layers.ts';
import { standingPatches } from '../provenance/edits.ts';
import { readBench } from '../segmenting/bench.ts';
import { storeRan } from '../segmenting/storing.ts';
import type { Handlers } from './handlers.ts';
import { within } from './layers.ts';
import { exportFile } from './surfaces.ts';

export const SEGMENT_HANDLERS: Pick<Handlers, keyof SegmentResponses> = {
  async segment(session, { job, stages, edits, ...request }) {
    // As a write, this refuses a read-only project now, and not after a long job.
    const { results, ...run } = session.project().write((db) => {
      const bench = readBench(db, request, stages);
      const outgoing = bench.results.flatMap(({ id, kind, segment }) => {
        if (kind !== 'labels' || !stages.includes(segment.stage) || edits[id] === 'discard')
          return [];
        const patches = edits[id] === 'keep' ? null : standingPatches(db, id);
        return { segment, packed: readPacked(db, id), patches };
      });
      return { ...bench, stages, outgoing };
    });
    const [project, ran] = await within(session, session.run(job, 'segmentLayers', run));
    return storeRan(project, run, results, ran);
  },
  surveySegmentation(session, { job, ...request }) {
    const bench = session.project().read((db) => readBench(db, request));
    return session.run(job, 'surveyLayers', bench);
  },
  exportQcPage(session, { html, ...target }) {
    if (!/\.html?$/i.test(target.path))
      throw new Problem(
        `${target.path}: The QC page is written as HTML.`,
        'End the name in .html.',
      );
    return exportFile(session, target, () => writeBytes(target.path, html));
  },
};

import type { Method, Request, Responses, Transport } from '../../core/api/contract.ts';
import { messageOf, Problem } from '../../core/problem.ts';
import { ABOUT_ID, type ReviewFile } from '../../core/review-file/about.ts';
import { joinPlanes } from '../../core/review-file/images.ts';
import type { Remark } from '../../core/review/remark.ts';
import { hasPart, readPart } from './embedded-parts.ts';
import { keepRemarks, keptRemarks } from './kept-remarks.ts';

export function readAbout(): ReviewFile | null {
  const json = document.getElementById(ABOUT_ID)?.textContent;
  return json ? (JSON.parse(json) as ReviewFile) : null;
}

type Answers = { [M in Method]?: (request: Request<M>) => Responses[M] | Promise<Responses[M]> };

async function baseline(): Promise<Responses['baseline']> {
  const { project } = await readPart<Responses['start']>('start');
  const ids = project?.layers.map(({ id }) => id).filter((id) => hasPart('earlier', id)) ?? [];
  const layers = ids.map((id) => readPart<Responses['baseline']['layers'][number]>('earlier', id));
  return {
    ...(await readPart<Responses['baseline']>('baseline')),
    layers: await Promise.all(layers),
  };
}

function answersOf(about: ReviewFile): Answers {
  return {
    start: () => readPart('start'),
    imageVoxels: async ({ layer, frame }) => joinPlanes(await readPart('image', layer, frame)),
    labelVoxels: ({ layer }) => readPart('labels', layer),
    surfaceShape: ({ id }) => readPart('shape', id),
    surfaceMap: ({ id, map }) => readPart('map', id, map),
    planSheet: ({ plan }) => readPart('sheet', plan),
    provenance: ({ layer }) => readPart('provenance', layer),
    // The atlas check is the one operation that a review file offers.
    runOperation: ({ layer }) => readPart('check', layer),
    cancelJob: () => undefined,
    baseline,
    async remarks() {
      const sent = await readPart<Remark[]>('remarks');
      const known = new Set(sent.map(({ id }) => id));
      return [...sent, ...keptRemarks(about).filter(({ id }) => !known.has(id))];
    },
    addRemarks: ({ events }) => keepRemarks(about, events),
  };
}

/** Answers from the data in the page itself. */
export function embeddedTransport(about: ReviewFile): Transport {
  const answers = answersOf(about);
  return {
    async send(method, request) {
      try {
        const answer = answers[method] as ((request: unknown) => unknown) | undefined;
        if (!answer)
          throw new Problem('A review file cannot do that.', 'Its sender can, in Earbar.');
        return { value: await answer(request) };
      } catch (error) {
        return { error: messageOf(error) };
      }
    },
    listen: () => undefined,
  };
}

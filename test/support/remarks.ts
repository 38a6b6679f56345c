import type { Place, Subject } from '../../core/review/remark.ts';

export const PLACE: Place = {
  cursorMm: [-10, 6, 8],
  centreMm: null,
  zoom: 1,
  alone: null,
  layer: null,
  orbit: { azimuth: 0, elevation: 0, zoom: 1, shiftMm: [0, 0, 0] },
};

export function structureOf(layer: number, label: number, name = 'Putamen'): Subject {
  return { kind: 'structure', layer, label, name };
}

const stamp = (id: string) => ({ id, author: 'Zoë', time: 1_700_000_000_000, revision: 0 });

/** Events, each with its id first and any other fields last. */
export const said = {
  thread: (id: string, text: string, more = {}) =>
    ({ ...stamp(id), kind: 'thread', text, place: PLACE, subject: null, ...more }) as const,
  answer: (id: string, thread: string, more = {}) =>
    ({ ...stamp(id), kind: 'answer', thread, text: 'Done.', ...more }) as const,
  resolution: (id: string, thread: string, resolved: boolean, more = {}) =>
    ({ ...stamp(id), kind: 'resolution', thread, resolved, replaces: [], ...more }) as const,
  status: (id: string, subject: Subject, status: string, more = {}) =>
    ({ ...stamp(id), kind: 'status', subject, status, mark: '', replaces: [], ...more }) as const,
};

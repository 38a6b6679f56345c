import type { LabelTable } from '../labels/table.ts';
import type { Remark, Subject } from '../review/remark.ts';
import type { MergedPair } from './record.ts';
import { swapped } from './renumbering.ts';

/** A pair of layers, with the labels that mine has after the merge. */
export type Arrival = MergedPair & { table: LabelTable };

/**
 * The other copy's remarks, with the ids that their subjects have here. Where a structure is not
 * here, a thread keeps only its place, and a status is left out, lest another inherit it.
 */
export function carryRemarks(remarks: readonly Remark[], arrivals: readonly Arrival[]): Remark[] {
  const arrivalOf = (layer: number | null): Arrival | undefined =>
    arrivals.find(({ theirs }) => theirs === layer);
  const carried = (subject: Subject | null): Subject | null => {
    if (subject?.kind !== 'structure') return subject;
    const arrival = arrivalOf(subject.layer);
    const label = swapped(subject.label, arrival?.swaps ?? []);
    const isHere = arrival?.table.labels.some(({ id }) => id === label);
    return arrival && isHere ? { ...subject, layer: arrival.mine, label } : null;
  };
  return remarks.flatMap((remark): Remark | [] => {
    if (!('subject' in remark)) return remark;
    const subject = carried(remark.subject);
    if (remark.kind === 'status') return subject ? { ...remark, subject } : [];
    const place = { ...remark.place, layer: arrivalOf(remark.place.layer)?.mine ?? null };
    return { ...remark, subject, place };
  });
}

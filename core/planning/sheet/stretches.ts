import { listed } from '../../wording.ts';
import type { Contact, Readout } from '../readouts.ts';

/** One row of a table: one or more neighbours along the probe. */
export interface Stretch {
  from: number;
  to: number;
  names: string[];
  /** It is never joined to another. */
  isTarget?: boolean;
}

const NO_LABEL = 'no label';

export function nameOf({ names }: Stretch): string {
  const own = [...new Set(names)];
  return own.length > 1 ? `${own.length} together: ${listed(own)}` : own[0];
}

/** Joins the two shortest neighbours until the rows fit, so that no depth is left out. */
export function condensed(stretches: readonly Stretch[], most: number): Stretch[] {
  const rows = [...stretches];
  while (rows.length > most) {
    const spans = rows
      .slice(1)
      .map((next, n) => (next.isTarget || rows[n].isTarget ? Infinity : next.to - rows[n].from));
    const least = Math.min(...spans);
    if (least === Infinity) break;
    const n = spans.findIndex((span) => span < least + 1e-6);
    const [first, second] = [rows[n], rows[n + 1]];
    rows.splice(n, 2, {
      from: first.from,
      to: second.to,
      names: [...first.names, ...second.names],
    });
  }
  return rows;
}

/** A structure on the other side than the target says so. */
export function depthStretches({ crossings, side }: Readout): Stretch[] {
  return crossings.map((each, n) => {
    const isAcross = each.id !== 0 && each.side !== side && each.side !== 'midline';
    const name = each.id === 0 ? NO_LABEL : isAcross ? `${each.side} ${each.name}` : each.name;
    const isTarget = n === crossings.length - 1;
    return { from: each.fromMm, to: each.toMm, names: [name], isTarget };
  });
}

/** By the contacts' numbers. */
export function contactStretches(contacts: readonly Contact[]): Stretch[] {
  const rows: Stretch[] = [];
  contacts.forEach(({ number, id, name }, n) => {
    if (contacts[n - 1]?.id === id) rows[rows.length - 1].to = number;
    else rows.push({ from: number, to: number, names: [id ? name : NO_LABEL] });
  });
  return rows;
}

import { Problem } from '../problem.ts';

export interface Link {
  moving: string;
  fixed: string;
  /** One of its templates has changed since. */
  isStale: boolean;
}

export interface Leg<Pair extends Link> {
  pair: Pair;
  /** From fixed to moving. */
  inverse: boolean;
}

function shortest<Pair extends Link>(pairs: Pair[], from: string, to: string): Leg<Pair>[] | null {
  const reached = new Map<string, Leg<Pair>[]>([[from, []]]);
  for (const [here, legs] of reached) {
    for (const pair of pairs) {
      const inverse = pair.fixed === here;
      const next = inverse ? pair.moving : pair.fixed;
      if ((inverse || pair.moving === here) && !reached.has(next))
        reached.set(next, [...legs, { pair, inverse }]);
    }
  }
  return reached.get(to) ?? null;
}

/** The chain of fewest pairs, since each adds its error. */
export function routeBetween<Pair extends Link>(
  pairs: Pair[],
  from: string,
  to: string,
): Leg<Pair>[] {
  if (from === to)
    throw new Problem(`${from} is both the start and the end.`, 'Name two templates.');
  const route = shortest(
    pairs.filter(({ isStale }) => !isStale),
    from,
    to,
  );
  if (route) return route;
  const stale = shortest(pairs, from, to)?.find(({ pair }) => pair.isStale)?.pair;
  if (!stale) {
    const remedy = 'Pair the two, or each with a third template.';
    throw new Problem(`No chain of pairs joins ${from} and ${to}.`, remedy);
  }
  throw new Problem(
    `The pair of ${stale.moving} and ${stale.fixed} is stale, as one of them has changed or is missing.`,
    'Pair them again.',
  );
}

/** "Yerkes19 → NMT → INIA19". */
export function describeRoute(from: string, legs: Leg<Link>[]): string {
  return [from, ...legs.map(({ pair, inverse }) => (inverse ? pair.moving : pair.fixed))].join(
    ' → ',
  );
}

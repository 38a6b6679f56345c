import { CANCELLED } from '../../../core/api/contract.ts';
import { Problem } from '../../../core/problem.ts';
import { isCancelled, reportProgress, type Context } from '../../../native/control.ts';

/** Reports a stage that fills a stretch of the whole, and ends it once the job is cancelled. */
export function progressIn({ control }: Context, from = 0, to = 1): (fraction: number) => void {
  return (fraction) => {
    if (isCancelled(control)) throw new Problem(CANCELLED);
    reportProgress(control, from + fraction * (to - from));
  };
}

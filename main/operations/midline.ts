import { doubtsOfMidline } from '../../core/curation/slips.ts';
import type { Grid } from '../../core/geometry/grid.ts';
import type { Operation, Result } from './operation.ts';

/** An operation that takes a midline warns if that lies at the edge of its result, or else of its input. */
export function doubtingMidline(operation: Operation): Operation {
  if (!('midline' in operation.parameters.shape)) return operation;
  return {
    ...operation,
    run(inputs, parameters, context) {
      const doubted = <Done extends Result<object>>(result: Done): Done => {
        const volumes: unknown[] = [...Object.values(result.outputs), ...Object.values(inputs)];
        const [grid] = volumes.flatMap((each) => (each as { grid?: Grid } | undefined)?.grid ?? []);
        if (grid) result.report.warnings.push(...doubtsOfMidline(grid, Number(parameters.midline)));
        return result;
      };
      const result = operation.run(inputs, parameters, context);
      return result instanceof Promise ? result.then(doubted) : doubted(result);
    },
  };
}

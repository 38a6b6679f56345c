import { messageOf, Problem } from '../problem.ts';
import { remembered } from '../remembered.ts';
import type { Volume } from '../volume.ts';
import { assess } from './assess.ts';
import { chanceOf } from './chance.ts';
import { chamberOf } from './hardware/chamber.ts';
import { craniotomyOf } from './hardware/craniotomy.ts';
import { screwOf } from './hardware/screw.ts';
import type { Chamber, Plan, Screw, Trajectory } from './plan.ts';
import type { Anatomy, ChamberReadout, Chance, CraniotomyReadout } from './readouts.ts';
import type { Readout, ScrewReadout } from './readouts.ts';

/** A plan with all that it rests on, be that from a project or from files. */
export interface Study {
  plan: Plan;
  anatomy: Anatomy;
  scan: Volume & { name: string };
  /** Why the plan is stale. */
  stale: string[];
  /** What is doubtful in its sources. */
  doubts: string[];
}

/** All that is worked out for one trajectory. What cannot be is null, and a warning says why. */
export interface Finding {
  trajectory: Trajectory;
  readout: Readout;
  chance: Chance | null;
  chamber: (ChamberReadout & Pick<Chamber, 'profile' | 'turnDeg'>) | null;
  craniotomy: CraniotomyReadout | null;
  warnings: string[];
}

export interface ScrewFinding {
  screw: Screw;
  site: ScrewReadout | null;
  warnings: string[];
}

/** A failure that the user can act on becomes a warning, as do the result's own. */
export function attempt<Result extends object>(
  warnings: string[],
  work: () => Result & { warnings?: string[] },
): Result | null {
  try {
    const result = work();
    warnings.push(...(result.warnings ?? []));
    return result;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    warnings.push(messageOf(error));
    return null;
  }
}

function findingOf({ plan, anatomy }: Study, trajectory: Trajectory): Finding {
  const readout = assess(plan, anatomy, trajectory);
  const warnings = [...readout.warnings];
  const fitted = plan.chambers.find((each) => each.trajectory === trajectory.id);
  const chamber = fitted
    ? attempt(warnings, () => {
        const { profile, turnDeg } = fitted;
        return { ...chamberOf(plan, anatomy, fitted), profile, turnDeg };
      })
    : null;
  const craniotomy = trajectory.craniotomyDiameterMm
    ? attempt(warnings, () => craniotomyOf(plan, anatomy, trajectory))
    : null;
  const chance = attempt(warnings, () => chanceOf(plan, anatomy, trajectory));
  return { trajectory, readout, chance, chamber, craniotomy, warnings };
}

export const findingsOf = remembered((study: Study): Finding[] =>
  study.plan.trajectories.map((trajectory) => findingOf(study, trajectory)),
);

export const screwsOf = remembered(({ plan, anatomy }: Study): ScrewFinding[] =>
  plan.screws.map((screw) => {
    const warnings: string[] = [];
    return { screw, site: attempt(warnings, () => screwOf(plan, anatomy, screw)), warnings };
  }),
);

/** That trajectory's alone, or all of them. */
export function chosenFindings(study: Study, id?: string): Finding[] {
  const chosen = findingsOf(study).filter(({ trajectory }) => !id || trajectory.id === id);
  if (chosen.length > 0) return chosen;
  throw new Problem(`${study.plan.name} has no ${id ? 'such ' : ''}trajectory.`, 'Add one first.');
}

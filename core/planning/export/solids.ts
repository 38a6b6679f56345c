import type { Vec3 } from '../../geometry/affine.ts';
import { ESTIMATE, type Metadata, type StoredMesh } from '../../mesh/stored.ts';
import type { Mesh } from '../../mesh/surface.ts';
import { Problem } from '../../problem.ts';
import { skullPatch, skullSolid } from '../hardware/solids.ts';
import { chosenFindings, type Finding, type Study } from '../study.ts';
import { noChamber } from './tables.ts';

/** A patch reaches this far beyond a chamber's wall or a craniotomy, and at least `LEAST_MM`. */
const [BEYOND_MM, LEAST_MM] = [5, 15];

export interface SolidChoice {
  trajectory?: string;
  centreMm?: Vec3;
  radiusMm?: number;
}

function only(study: Study, what: string, findings: Finding[]): Finding {
  if (findings.length === 1) return findings[0];
  throw new Problem(`${study.plan.name} has more than one ${what}.`, 'Choose a trajectory.');
}

function chamberMesh(study: Study, { trajectory }: SolidChoice): StoredMesh {
  const chosen = chosenFindings(study, trajectory);
  const fitted = chosen.filter(({ chamber }) => chamber);
  const chamber = fitted.length > 0 && only(study, 'chamber', fitted).chamber;
  if (!chamber) throw noChamber(study, chosen);
  return chamber.mesh;
}

function ballOf(study: Study, choice: SolidChoice): [centreMm: Vec3, radiusMm: number] {
  if (choice.centreMm) return [choice.centreMm, choice.radiusMm ?? LEAST_MM];
  const { trajectory, readout, chamber } = only(
    study,
    'entry',
    chosenFindings(study, choice.trajectory),
  );
  if (!readout.entry)
    throw new Problem(`${trajectory.name} has no entry.`, 'Put its target inside the skull.');
  const wallMm = chamber ? chamber.profile.innerDiameterMm / 2 + chamber.profile.wallMm : 0;
  const coveredMm = Math.max(wallMm, trajectory.craniotomyDiameterMm / 2);
  return [readout.entry.outerMm, choice.radiusMm ?? Math.max(LEAST_MM, coveredMm + BEYOND_MM)];
}

/** Its file then says if it rests on an estimate. */
export function marked({ plan }: Study, { points, triangles }: Mesh): StoredMesh {
  if (!plan.skull?.estimate) return { points, triangles };
  const file: Metadata = [[ESTIMATE, 'Estimated from a T1, not measured on a CT']];
  return { points, triangles, gifti: { file, points: [], triangles: [], systems: [] } };
}

/** In the scan's RAS millimetres. */
export function solidOf(
  study: Study,
  what: 'chamber' | 'skull' | 'patch',
  choice: SolidChoice,
): StoredMesh {
  const { plan, anatomy } = study;
  if (!anatomy.skull) throw new Problem(`${plan.name} has no skull.`, 'Make one first.');
  const mesh =
    what === 'chamber'
      ? chamberMesh(study, choice)
      : what === 'skull'
        ? skullSolid(anatomy.skull)
        : skullPatch(anatomy.skull, ...ballOf(study, choice));
  return marked(study, mesh);
}

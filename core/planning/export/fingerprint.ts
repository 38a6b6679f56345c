import { hashOf } from '../../hash.ts';
import { remembered } from '../../remembered.ts';
import { findingsOf, type Study } from '../study.ts';

/** To the hundredth. The odd shift keeps round numbers away from where the rounding turns. */
const coarse = (_: string, value: unknown): unknown =>
  typeof value === 'number' ? Math.floor(100 * value + 0.4137) : value;

/**
 * Eight digits from what a surgeon goes by: the animal, and each trajectory's line, readings, depths
 * and hardware. Ids, file names and the order of the voxels play no part.
 */
export const fingerprintOf = remembered((study: Study): string => {
  const { animal, screws, skull } = study.plan;
  const trajectories = findingsOf(study).map(({ trajectory, readout, chamber }) => [
    [trajectory.name, trajectory.probe, trajectory.craniotomyDiameterMm],
    [readout.side, readout.line, readout.entry, readout.readings?.set],
    readout.crossings.map(({ name, toMm }) => [name, toMm]),
    readout.clearances.map(({ mm }) => mm),
    chamber && [chamber.profile, chamber.turnDeg, chamber.goal],
  ]);
  const sites = screws.map((each) => [each.name, each.atMm, each.diameterMm, each.lengthMm]);
  const text = JSON.stringify([animal, !!skull?.estimate, trajectories, sites], coarse);
  const digits = hashOf(text.normalize()).toString(16).toUpperCase().padStart(8, '0');
  return `${digits.slice(0, 4)}-${digits.slice(4)}`;
});

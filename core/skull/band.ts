/** A T1 is read along each normal of the brain's hull, between these distances from it. */
export const [FROM_MM, TO_MM, STEP_MM] = [-5.5, 10, 0.25];
/** The band is darkest between these distances from where the brain usually ends. */
const [EARLIEST_MM, LATEST_MM] = [-1, 2.5];
/** No vault is thicker, with its marrow. */
const WIDEST_MM = 6;
/** The tissue on either side shows its own brightness within this distance of the band's floor. */
const SLOPE_MM = 2;
/** Fluid and dura are as dark as bone. They are given this much of the band, and a third at most. */
const LINING_MM = 0.75;
/** Of grey matter's brightness: the least step into the band, and what muscle has. */
const [LEAST_STEP, MUSCLE] = [0.15, 0.8];

export const indexOf = (mm: number): number => Math.round((mm - FROM_MM) / STEP_MM);

/** Of those that are numbers, or NaN. */
export function medianOf(values: number[]): number {
  const known = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  return known[known.length >> 1] ?? NaN;
}

/** The brightest value on one side of a sample. It is NaN if the image ends at once. */
function peakBeside(profile: Float64Array, n: number, way: 1 | -1): number {
  let peak = profile[n + way];
  for (let steps = 2; steps <= SLOPE_MM / STEP_MM; steps++)
    if (profile[n + way * steps] > peak) peak = profile[n + way * steps];
  return peak;
}

/** Where the profile has risen halfway from a floor to the tissue beside it. */
function edgeFrom(profile: Float64Array, floor: number, way: 1 | -1, most: number): number {
  const level = (profile[floor] + Math.min(most, peakBeside(profile, floor, way))) / 2;
  let n = floor;
  while (profile[n + way] < level) n += way;
  return FROM_MM + STEP_MM * (n + (way * (level - profile[n])) / (profile[n + way] - profile[n]));
}

/** Where the brain usually ends, by the median profile. A loose mask holds some of the band. */
export function usualEdgeOf(profiles: Float64Array[]): number {
  const usual = profiles[0].map((_, n) => medianOf(profiles.map((profile) => profile[n])));
  let floor = indexOf(FROM_MM + SLOPE_MM);
  for (let n = floor; n <= indexOf(LATEST_MM); n++) if (usual[n] < usual[floor]) floor = n;
  const mm = edgeFrom(usual, floor, -1, Infinity);
  return Math.max(FROM_MM + SLOPE_MM - EARLIEST_MM, Math.min(0, mm || 0));
}

/** The distances of the bone's inner and outer face, or NaN where one does not show. Grey matter is 1. */
export function facesIn(
  profile: Float64Array,
  usualMm: number,
): [innerMm: number, outerMm: number] {
  const isFloor = (n: number): boolean =>
    profile[n] <= profile[n - 1] && !(profile[n] > profile[n + 1]);
  const isBelow = (n: number, way: 1 | -1): boolean =>
    Math.min(way > 0 ? MUSCLE : 1, peakBeside(profile, n, way)) - profile[n] > LEAST_STEP;
  let [first, darkest] = [indexOf(usualMm + EARLIEST_MM), Infinity];
  for (let n = first; n <= indexOf(usualMm + LATEST_MM); n++)
    if (profile[n] < darkest) darkest = profile[n];
  const dark = darkest + (1 - darkest) / 4;
  while (!(isFloor(first) && profile[first] <= dark && isBelow(first, -1)))
    if (++first > indexOf(usualMm + LATEST_MM)) return [NaN, NaN];
  const brainMm = edgeFrom(profile, first, -1, 1);
  // Marrow parts the band in two, so its last floor counts. Beyond the scalp nothing rises again.
  let last = Math.min(indexOf(brainMm + WIDEST_MM), indexOf(TO_MM - SLOPE_MM)) || 0;
  while (last >= first && !(isFloor(last) && profile[last] <= dark && isBelow(last, 1))) last--;
  const outerMm = last < first ? NaN : edgeFrom(profile, last, 1, MUSCLE);
  return [brainMm + Math.min(LINING_MM, (outerMm - brainMm) / 3 || Infinity), outerMm];
}

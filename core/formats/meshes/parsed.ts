import type { Frame } from '../../geometry/frames.ts';
import type { StoredMesh } from '../../mesh/stored.ts';
import { Problem } from '../../problem.ts';

/** A mesh in the frame of its file, with indices that are not yet checked. */
export interface ParsedMesh extends StoredMesh {
  /** Absent where the file does not say. */
  frame?: Frame;
}

/** The way that Slicer states the frame, in any format's free text. */
export const FRAME_TAG = 'Earbar output. SPACE=RAS';

export function taggedFrame(text: string): Frame | undefined {
  return /SPACE=(RAS|LPS)/i.exec(text)?.[1].toUpperCase() as Frame | undefined;
}

export function cutOff(): Problem {
  return new Problem('The file is cut off or damaged.', 'Copy or download it again.');
}

/** An index that no vertex can have becomes one that is refused later. */
export const safeIndex = (index: number): number => (index >>> 0 === index ? index : 0xffffffff);

/** Adds a polygon as a fan. */
export function addPolygon(triangles: number[], corners: readonly number[]): void {
  if (corners.length < 3) throw cutOff();
  const safe = corners.map(safeIndex);
  for (let n = 2; n < safe.length; n++) triangles.push(safe[0], safe[n - 1], safe[n]);
}

/** Nine digits bring a 32-bit float back exactly. */
export function floatText(value: number): string {
  return String(Number(value.toPrecision(9)));
}

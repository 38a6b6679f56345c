export interface Pin {
  x: number;
  y: number;
  width: number;
}

/** Moves each pin to the right until it covers no other. `shift` is by how much. */
export function spreadPins<T extends Pin>(pins: T[], height: number): (T & { shift: number })[] {
  const placed: (T & { shift: number })[] = [];
  for (const pin of pins.toSorted((a, b) => a.x - b.x)) {
    let left = pin.x;
    for (const { x, y, width, shift } of placed)
      if (Math.abs(y - pin.y) < height) left = Math.max(left, x + shift + width);
    placed.push({ ...pin, shift: left - pin.x });
  }
  return placed;
}

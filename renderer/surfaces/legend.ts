import { computed } from 'vue';
import { barStops, tickTexts, type ColourBar } from '../../core/display/colour-bar.ts';
import type { Label } from '../../core/labels/table.ts';
import { colourBar, overlayOn } from './overlays.ts';
import { scene } from './settings.ts';
import { shownSurfaces, unfolded } from './shapes.ts';
import { shownStructures } from './structure-parts.ts';

export type Pen = OffscreenCanvasRenderingContext2D;

const MOST_WIDTH = 0.4;
const LINE = 1.45;
const BAR_EMS = 5;
/** With more entries than this, abbreviations stand for the names. */
const MOST_NAMES = 40;

/** The structures in the picture, and the labels on its surfaces. */
export const legendEntries = computed((): Label[] => {
  const onSurfaces = shownSurfaces.value.flatMap((surface) => {
    const found = overlayOn(surface, scene.value.colours);
    const ids = new Set(found?.overlay.kind === 'labels' ? found.values : []);
    return found?.overlay.table.labels.filter(({ id }) => ids.has(id)) ?? [];
  });
  const solid = unfolded.value
    ? []
    : shownStructures.value.map(({ label }) => label).sort((a, b) => a.id - b.id);
  return [
    ...new Map(
      [...solid, ...onSurfaces].map((label) => [label.name + label.colour, label]),
    ).values(),
  ];
});

function drawBar(pen: Pen, bar: ColourBar, [x, y, width]: number[], em: number): void {
  const [gradient, ink] = [pen.createLinearGradient(x, 0, x + width, 0), pen.fillStyle];
  for (const stop of barStops(bar)) gradient.addColorStop(...stop);
  pen.font = `${em}px "Inter Variable", sans-serif`;
  Object.assign(pen, { textAlign: 'left' }).fillText(bar.title, x, y + em / 2, width);
  tickTexts(bar).forEach((text, n) =>
    Object.assign(pen, { textAlign: ['left', 'center', 'right'][n] }).fillText(
      text,
      x + (n * width) / 2,
      y + 3.2 * em,
    ),
  );
  Object.assign(pen, { fillStyle: gradient }).fillRect(x, y + 1.4 * em, width, em);
  pen.fillStyle = ink;
}

/** Draws it at the right edge, in letters as large as leave room for the views. Returns its width. */
export function drawLegend(pen: Pen, entries: readonly Label[], em: number): number {
  const [{ width, height }, bar, ink] = [pen.canvas, colourBar.value, pen.fillStyle];
  if (!bar && entries.length === 0) return 0;
  const texts = entries.map(
    ({ name, abbreviation }) => (entries.length > MOST_NAMES && abbreviation) || name,
  );
  const room = height - (2 + (bar ? BAR_EMS : 0)) * em;
  pen.font = `100px "Inter Variable", sans-serif`;
  const columnEms = 2.4 + Math.max(0, ...texts.map((text) => pen.measureText(text).width / 100));
  const rowsAt = (size: number): number => Math.max(1, Math.floor(room / (LINE * size)));
  const widthAt = (size: number): number =>
    Math.ceil(texts.length / rowsAt(size)) * columnEms * size;
  let size = em;
  while (widthAt(size) > MOST_WIDTH * width) size *= 0.97;
  const whole = Math.max(widthAt(size), bar ? 11 * em : 0);
  const rows = Math.ceil(texts.length / Math.ceil(texts.length / rowsAt(size))) || 0;
  const top = (height - rows * LINE * size - (bar ? BAR_EMS * em : 0)) / 2;
  Object.assign(pen, { font: `${size}px "Inter Variable", sans-serif`, textAlign: 'left' });
  texts.forEach((text, n) => {
    const [x, y] = [
      width - whole + Math.floor(n / rows) * columnEms * size,
      top + ((n % rows) + 0.5) * LINE * size,
    ];
    Object.assign(pen, { fillStyle: entries[n].colour }).fillRect(x, y - size / 2, size, size);
    Object.assign(pen, { fillStyle: ink }).fillText(text, x + 1.4 * size, y);
  });
  if (bar) drawBar(pen, bar, [width - whole, top + rows * LINE * size + em, 10 * em], em);
  return Math.ceil(whole + em / 2);
}

import { computed } from 'vue';
import { Problem } from '../../core/problem.ts';
import type { Content } from '../viewer/content.ts';
import { along, eyeOn, framing, STANDARD_VIEWS, type Eye } from '../viewer/orbit.ts';
import { lendScene } from '../viewer/scene-drawing.ts';
import type { Frame } from '../viewer/scene.ts';
import { sidesKnown } from '../viewer/sides.ts';
import { framed } from './aiming.ts';
import {
  boxAroundAll,
  boxesOf,
  content,
  eye,
  isFlat,
  outlinePoints,
  sideNotes,
} from './content.ts';
import { drawLegend, legendEntries, type Pen } from './legend.ts';
import { scene } from './settings.ts';
import { shownCortex } from './shapes.ts';

type Shot = Pick<Frame, 'content' | 'eye'>;

const AS_NOW = 'As on screen';
/** Zoomed in farther, the screen's cut is meant. Otherwise the picture is filled. */
const CLOSE_UP = 1.25;
const MEDIAL = { 'Left medial': ['left', 'Right'], 'Right medial': ['right', 'Left'] } as const;

export const viewNames = computed(() => {
  const medial = Object.entries(MEDIAL).filter(([, [side]]) =>
    shownCortex.value.some((each) => each.side === side),
  );
  return isFlat.value
    ? [AS_NOW]
    : [AS_NOW, ...Object.keys(STANDARD_VIEWS), ...medial.map(([name]) => name)];
});

const chosenViews = computed(() =>
  viewNames.value.filter((name) => scene.value.figure.views.includes(name)),
);

function shotOf(name: string, aspect: number): Shot {
  const whole = content.value;
  if (name === AS_NOW) {
    const isCloseUp = framed(whole).halfHeightMm > CLOSE_UP * eye.value.halfHeightMm;
    return {
      content: whole,
      eye: isCloseUp ? eye.value : framing(eye.value, outlinePoints(whole), aspect),
    };
  }
  const [side, from] =
    name in MEDIAL
      ? MEDIAL[name as keyof typeof MEDIAL]
      : [null, name as keyof typeof STANDARD_VIEWS];
  const shown: Content = side
    ? { parts: whole.parts.filter((part) => part.side === side), planes: [] }
    : whole;
  const box = boxAroundAll(boxesOf(shown));
  return {
    content: shown,
    eye: framing(eyeOn(box, STANDARD_VIEWS[from]), outlinePoints(shown), aspect),
  };
}

/** The columns in which the views come out largest. */
function columnsFor(count: number, width: number, height: number): number {
  const side = (columns: number): number =>
    Math.min(width / columns / 1.3, height / Math.ceil(count / columns));
  return Array.from({ length: count }, (_, n) => n + 1).reduce((best, n) =>
    side(n) > side(best) ? n : best,
  );
}

function pixelsOf(frame: Frame): ImageData {
  const [[width, height], source] = [frame.size, lendScene.value?.(frame)];
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!source || !pen || source.getContext('webgl2')?.drawingBufferWidth !== width)
    throw new Problem('The graphics card cannot draw a view that large.', 'Choose a smaller size.');
  pen.drawImage(source, 0, 0);
  return pen.getImageData(0, 0, width, height);
}

/** What shows through is the difference between the picture on white and on black, whatever drew it. */
function cutOut(frame: Frame): ImageData {
  const [image, { data: light }] = [0, 1].map((ground) => pixelsOf({ ...frame, ground }));
  const dark = image.data;
  for (let n = 0; n < dark.length; n += 4) {
    const alpha =
      255 - (light[n] + light[n + 1] + light[n + 2] - dark[n] - dark[n + 1] - dark[n + 2]) / 3;
    for (let c = n; c < n + 3; c++) dark[c] = (255 * dark[c]) / alpha;
    dark[n + 3] = alpha;
  }
  return image;
}

/** The view's name, what lies to its left and right, and a bar of 10 mm. */
function caption(
  pen: Pen,
  name: string,
  from: Eye,
  [x, y, width, height]: number[],
  em: number,
): void {
  const { right, up, halfHeightMm } = from;
  const write = (text: string, atX: number, atY: number, textAlign: CanvasTextAlign): void =>
    Object.assign(pen, { textAlign }).fillText(text, x + atX, y + atY);
  if (name !== AS_NOW) write(name, em, 1.2 * em, 'left');
  const axis = right.map(Math.abs).indexOf(Math.max(...right.map(Math.abs)));
  const [start, end] = right[axis] > 0 ? ['LPI', 'RAS'] : ['RAS', 'LPI'];
  if (!isFlat.value && sidesKnown.value)
    write(`${start[axis]} ←→ ${end[axis]}`, width / 2, height - em, 'center');
  const perMm = height / (2 * halfHeightMm);
  for (const { atMm, text } of sideNotes.value)
    write(
      text,
      width / 2 + perMm * along(right, from, atMm),
      height / 2 - perMm * along(up, from, atMm) - em,
      'center',
    );
  const barMm = halfHeightMm > 15 ? 10 : 1;
  pen.fillRect(x + em, y + height - em, barMm * perMm, em / 7);
  write(`${barMm} mm`, em, height - 1.7 * em, 'left');
}

/** The figure as its settings ask, or that figure at a share of its size. */
export function drawFigure(share = 1): OffscreenCanvas {
  const { ground, legend, captions, ...size } = scene.value.figure;
  const [width, height] = [size.width, size.height].map((length) =>
    Math.max(1, Math.round(share * length)),
  );
  const canvas = new OffscreenCanvas(width, height);
  const pen = canvas.getContext('2d') as Pen;
  const em = Math.sqrt(width * height) / 70;
  if (ground !== 'clear') Object.assign(pen, { fillStyle: ground }).fillRect(0, 0, width, height);
  Object.assign(pen, {
    fillStyle: ground === 'black' ? '#e3e7ec' : '#14171b',
    textBaseline: 'middle',
  });
  const room = width - (legend ? drawLegend(pen, legendEntries.value, em) : 0);
  const names = chosenViews.value.length > 0 ? chosenViews.value : [AS_NOW];
  const columns = columnsFor(names.length, room, height);
  const cell = [room / columns, height / Math.ceil(names.length / columns)].map((n) =>
    Math.max(1, Math.floor(n)),
  );
  const shots = names.map((name) => shotOf(name, cell[0] / cell[1]));
  // The standard views share one scale.
  const halfHeightMm = Math.max(
    ...shots.map((shot, n) => (names[n] === AS_NOW ? 0 : shot.eye.halfHeightMm)),
  );
  pen.font = `${em}px "Inter Variable", sans-serif`;
  shots.forEach((shot, n) => {
    const frame = {
      ...shot,
      size: cell,
      eye: names[n] === AS_NOW ? shot.eye : { ...shot.eye, halfHeightMm },
    };
    const [x, y] = [(n % columns) * cell[0], Math.floor(n / columns) * cell[1]];
    pen.putImageData(
      ground === 'clear' ? cutOut(frame) : pixelsOf({ ...frame, ground: +(ground === 'white') }),
      x,
      y,
    );
    if (captions) caption(pen, names[n], frame.eye, [x, y, ...cell], em);
  });
  return canvas;
}

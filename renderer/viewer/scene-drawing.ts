import { useEventListener } from '@vueuse/core';
import { onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import { slicesBusy } from '../project/edits.ts';
import { travelling } from '../project/state.ts';
import { looksAlike, type Content } from './content.ts';
import type { Eye } from './orbit.ts';
import { createScene, type Frame, type Scene } from './scene.ts';

const REST_LIMITS_MS = [60, 1000];
/** Slower frames are drawn roughly while the picture moves. */
const FLUENT_MS = 50;
const SETTLE_MS = 250;

/** Draws any frame on the 3D view's canvas, for a figure. The view then draws itself again. */
export const lendScene = shallowRef<((frame: Frame) => HTMLCanvasElement) | null>(null);

interface Sources {
  container: Readonly<Ref<HTMLElement | null>>;
  content: () => Content;
  eye: () => Eye;
  size: () => number[];
  /** The slices are being worked in, and come first. */
  patient: () => boolean;
}

/**
 * Keeps the 3D view drawn. Without a graphics card a 3D frame holds up the page, so a patient view
 * follows a change only once the hand has rested, and the slower its frames the longer it waits.
 */
export function drawScene({ container, content, eye, size, patient }: Sources): void {
  const hidden = (): boolean => size().includes(0);
  let scene: Scene | undefined;
  let shown: Content | undefined;
  let resized = false;
  let [frame, resting, settling, frameMs, wheelTime, pressed] = [
    0,
    0,
    0,
    FLUENT_MS,
    -Infinity,
    false,
  ];
  const moving = (): boolean => pressed || performance.now() - wheelTime < SETTLE_MS;

  function settle(): void {
    clearTimeout(settling);
    settling = window.setTimeout(() => (moving() ? settle() : redraw()), SETTLE_MS);
  }

  function draw(): void {
    frame = 0;
    if (!shown || !container.value || hidden()) return;
    const [start, rough] = [performance.now(), frameMs > FLUENT_MS && moving()];
    scene ??= createScene(container.value, redraw);
    // A volume costs by the pixel.
    const pixels = size().map((length) => (rough && shown?.fog ? Math.ceil(length / 2) : length));
    scene.draw({ content: shown, eye: eye(), size: pixels, rough });
    if (rough) settle();
    else requestAnimationFrame(() => setTimeout(() => (frameMs = performance.now() - start)));
  }

  function redraw(): void {
    frame ||= requestAnimationFrame(draw);
  }

  function catchUp(): void {
    if (shown && !resized && looksAlike(shown, content())) return;
    [shown, resized] = [content(), false];
    redraw();
  }

  function postpone(): void {
    clearTimeout(resting);
    if (slicesBusy.value || hidden()) return;
    const restMs = Math.max(REST_LIMITS_MS[0], Math.min(REST_LIMITS_MS[1], 6 * frameMs));
    if (patient()) resting = window.setTimeout(catchUp, restMs);
    else catchUp();
  }

  const early = { capture: true, passive: true };
  useEventListener(
    ['pointermove', 'pointerup', 'pointercancel'],
    ({ buttons }) => (pressed = buttons > 0),
    early,
  );
  useEventListener(container, 'wheel', () => (wheelTime = performance.now()), early);
  watch([content, slicesBusy, hidden], postpone);
  watch(
    () => JSON.stringify([eye(), size()]),
    // The banner of a past moment makes every view shorter.
    () => (travelling.value ? (resized = true) : redraw()),
  );
  lendScene.value = (borrowed) => {
    redraw();
    return (scene ??= createScene(container.value as HTMLElement, redraw)).draw(borrowed);
  };
  onScopeDispose(() => {
    for (const timer of [resting, settling]) clearTimeout(timer);
    cancelAnimationFrame(frame);
    lendScene.value = null;
    scene?.dispose();
  });
}

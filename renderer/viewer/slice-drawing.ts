import { onScopeDispose, watch, type Ref } from 'vue';
import { composite } from '../../core/display/composite.ts';
import { rectOfBox, wholeRect, type Raster, type Rect } from '../../core/display/raster.ts';
import { voxelsChanged } from '../project/voxels.ts';
import { coats } from './coats.ts';
import { createPicture } from './picture.ts';
import { createStage } from './stage.ts';

/** Keeps a slice drawn. Only the pixels that a change can have touched are cut again. */
export function drawSlice(container: HTMLElement, raster: Readonly<Ref<Raster | null>>): void {
  const stage = createStage(container, requestDraw, false);
  const picture = createPicture();
  stage.renderer.addActor(picture.actor);
  stage.renderer.getActiveCamera().setParallelScale(1);
  let pixels = new Int32Array();
  let stale: Rect[] = [];
  let frame = 0;

  function draw(): void {
    const rects = stale;
    [stale, frame] = [[], 0];
    if (!raster.value) return;
    const { width, height } = raster.value;
    if (pixels.length !== width * height) pixels = new Int32Array(width * height);
    for (const rect of rects) composite(pixels, raster.value, rect, coats.value);
    const half = width / height;
    picture.place([-half, 1, 0], [half, 1, 0], [-half, -1, 0]);
    picture.show(pixels, width, height);
    stage.draw([width, height]);
  }

  function requestDraw(): void {
    frame ||= requestAnimationFrame(draw);
  }

  function invalidate(rect: Rect): void {
    stale.push(rect);
    requestDraw();
  }

  function redraw(): void {
    stale = [];
    if (raster.value) invalidate(wholeRect(raster.value));
  }

  watch([raster, coats], redraw, { immediate: true });
  voxelsChanged.on((boxMm) => {
    if (!boxMm) return redraw();
    const rect = raster.value && rectOfBox(raster.value, boxMm);
    if (rect) invalidate(rect);
  });
  onScopeDispose(() => {
    cancelAnimationFrame(frame);
    stage.dispose();
  });
}

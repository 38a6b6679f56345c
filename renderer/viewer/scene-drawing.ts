import { onScopeDispose, ref, watch, type Ref } from 'vue';
import { stroking } from '../project/edits.ts';
import { activeLabel } from '../project/state.ts';
import { voxelRevision } from '../project/voxels.ts';
import { coats } from './coats.ts';
import { cursorMm, sceneBox, showPlanes } from './navigation.ts';
import { createScene, type Eye, type Scene } from './scene.ts';
import { useActiveSurface, type Surface } from './surface.ts';

const REST_LIMITS_MS = [60, 1000];

/**
 * Keeps the 3D view drawn, and returns the name of the structure it shows. The slices come first:
 * without a graphics card a 3D frame holds up the page, so the view follows an edit or the cursor
 * only once the hand has rested, and the slower its frames the longer it waits.
 */
export function drawScene(
  container: Readonly<Ref<HTMLElement | null>>,
  eye: Readonly<Ref<Eye>>,
  size: Readonly<Ref<number[]>>,
): Ref<string> {
  const activeSurface = useActiveSurface();
  const shownName = ref('');
  const hidden = (): boolean => size.value.includes(0);
  let scene: Scene | undefined;
  let shown: Surface | null = null;
  let colour = '#ffffff';
  let [frame, timer, frameMs] = [0, 0, 50];

  function draw(): void {
    frame = 0;
    if (!scene || hidden()) return;
    const start = performance.now();
    scene.draw(eye.value, colour, size.value);
    requestAnimationFrame(() => setTimeout(() => (frameMs = performance.now() - start)));
  }

  function redraw(): void {
    frame ||= requestAnimationFrame(draw);
  }

  async function catchUp(): Promise<void> {
    const asked = timer;
    const surface = await activeSurface();
    if (timer !== asked || !container.value) return;
    scene ??= createScene(container.value, redraw);
    if (surface !== shown) scene.setSurface((shown = surface));
    scene.setPlanes(sceneBox.value, cursorMm.value, showPlanes.value ? coats.value : []);
    colour = activeLabel.value?.colour ?? colour;
    shownName.value = (surface && activeLabel.value?.name) ?? '';
    redraw();
  }

  function postpone(): void {
    clearTimeout(timer);
    const restMs = Math.max(REST_LIMITS_MS[0], Math.min(REST_LIMITS_MS[1], 6 * frameMs));
    timer = stroking.value || hidden() ? 0 : window.setTimeout(catchUp, restMs);
  }

  watch([coats, cursorMm, voxelRevision, stroking, activeLabel, showPlanes, hidden], postpone);
  watch([eye, size], redraw);
  onScopeDispose(() => {
    clearTimeout(timer);
    cancelAnimationFrame(frame);
    timer = 0;
    scene?.dispose();
  });
  return shownName;
}

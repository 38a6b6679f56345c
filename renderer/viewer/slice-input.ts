import { useEventListener } from '@vueuse/core';
import { ref, type Ref } from 'vue';
import { normalOf, worldAt, type Raster } from '../../core/display/raster.ts';
import type { Axis } from '../../core/geometry/affine.ts';
import { pixelMm, pointer, stepSlice, zoomBy } from './navigation.ts';
import { pickLabel } from './probe.ts';
import { pan, tool, VIEW_TOOLS, zoom, type Gesture, type Spot } from './tools.ts';

/** A mouse wheel's notch is at least this many pixels. A touchpad's small steps add up to it. */
const NOTCH = 40;

/** The far end of a pen, which acts as the right button. */
const PEN_ERASER = 5;

export const penSeen = ref(false);

/** A mouse reports half pressure for any press. */
function pressureOf(event: MouseEvent): number | undefined {
  if (!(event instanceof PointerEvent) || event.pointerType !== 'pen') return undefined;
  penSeen.value = true;
  return event.buttons ? event.pressure : undefined;
}

/** Turns the pointer and the wheel over a slice into gestures of the current tool. */
export function listenToSlice(
  element: HTMLElement,
  normal: Axis,
  raster: Readonly<Ref<Raster | null>>,
): void {
  let gesture: Gesture | null = null;
  let wheeled = 0;

  function spotOf(event: MouseEvent): Spot | null {
    if (!raster.value) return null;
    const { clientX: x, clientY: y } = event;
    const { left, top, width, height } = element.getBoundingClientRect();
    const [across, down] = [(x - left) / width, (y - top) / height];
    const worldMm = worldAt(raster.value, across * raster.value.width, down * raster.value.height);
    const [towards, pressure] = [normalOf(raster.value), pressureOf(event)];
    return { x, y, worldMm, pixelMm: pixelMm([width, height]), towards, pressure };
  }

  function track(event: MouseEvent): void {
    const spot = spotOf(event);
    pointer.value = spot && { worldMm: spot.worldMm, normal, pressure: spot.pressure };
  }

  useEventListener(element, 'pointerdown', (event) => {
    const spot = spotOf(event);
    const button = event.button === PEN_ERASER ? 2 : event.button;
    if (!spot || gesture || button > 2) return;
    // A value typed into a field takes effect now, and not after the gesture has begun.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    const { left, right = zoom } = tool.value;
    gesture = [event.shiftKey ? pan : left, pan, right][button](spot, normal);
    gesture.move(spot);
    element.setPointerCapture(event.pointerId);
  });
  useEventListener(element, 'pointermove', (event) => {
    // A fast hand makes several moves in a frame, and a stroke must follow them all.
    const moves = event.getCoalescedEvents();
    for (const move of gesture && moves.length > 0 ? moves : [event]) {
      const spot = spotOf(move);
      if (spot) gesture?.move(spot);
    }
    track(event);
  });
  useEventListener(element, ['pointerup', 'pointercancel', 'lostpointercapture'], () => {
    gesture?.end?.();
    gesture = null;
  });
  useEventListener(element, 'pointerleave', () => (pointer.value = null));
  useEventListener(element, 'contextmenu', (event) => event.preventDefault());
  useEventListener(element, 'dblclick', () => tool.value === VIEW_TOOLS[0] && pickLabel());

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    const delta =
      (event.deltaY || (event.shiftKey ? event.deltaX : 0)) * (event.deltaMode ? NOTCH : 1);
    if (event.ctrlKey || event.metaKey) {
      zoomBy(Math.exp(-Math.max(-25, Math.min(25, delta)) / 120), spotOf(event)?.worldMm);
    } else if (Math.abs((wheeled += delta)) >= NOTCH) {
      if (event.shiftKey) tool.value.resize?.(-Math.sign(wheeled));
      else stepSlice(normal, -Math.sign(wheeled));
      wheeled = 0;
    }
    track(event);
  }
  useEventListener(element, 'wheel', onWheel, { passive: false });
}

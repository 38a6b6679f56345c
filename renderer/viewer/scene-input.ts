import { useEventListener } from '@vueuse/core';
import type { Ref } from 'vue';
import { perAxis } from '../../core/geometry/affine.ts';
import { stepped, times } from '../../core/geometry/vectors.ts';
import type { Ray } from '../../core/mesh/ray.ts';
import { orbit, type Eye } from './orbit.ts';
import { tool, type Gesture, type Spot } from './tools.ts';

const RADIANS_PER_PIXEL = 0.01;
/** A press that moves less is a click. */
const CLICK_PIXELS = 4;

function zoomBy(pixels: number): void {
  orbit.zoom = Math.max(0.3, Math.min(50, orbit.zoom * Math.exp(-pixels / 200)));
}

/** Dragging turns, the middle button or Shift pans, and the wheel or the right button zooms. */
export function listenToScene(
  element: Readonly<Ref<HTMLElement | null>>,
  eye: () => Eye,
  turns: () => boolean,
  onClick: (ray: Ray) => void,
  onHover: (ray: Ray | null) => void,
): void {
  let gesture: Gesture | undefined;
  /** Where the left button went down, until that turns out to be a drag. */
  let press: Spot | undefined;

  function spotOf({ clientX: x, clientY: y, currentTarget }: PointerEvent): Spot {
    const { left, top, width, height } = (currentTarget as HTMLElement).getBoundingClientRect();
    const { right, up, towards, targetMm, halfHeightMm } = eye();
    const pixelMm = (2 * halfHeightMm) / height;
    const [across, above] = [x - left - width / 2, top + height / 2 - y];
    const worldMm = perAxis((a) => targetMm[a] + pixelMm * (across * right[a] + above * up[a]));
    return { x, y, worldMm, pixelMm, towards };
  }

  function rayAt({ worldMm, towards }: Spot): Ray {
    return { fromMm: stepped(worldMm, towards, eye().reachMm), way: times(towards, -1) };
  }

  function drag(event: PointerEvent): void {
    const spot = spotOf(event);
    const [x, y] = press
      ? [spot.x - press.x, spot.y - press.y]
      : [event.movementX, event.movementY];
    if (press && Math.hypot(x, y) < CLICK_PIXELS) return;
    press = undefined;
    if (event.buttons === 2) zoomBy(y);
    else if (event.buttons === 4 || event.shiftKey || !turns()) {
      const { right, up } = eye();
      orbit.shiftMm = perAxis((a) => orbit.shiftMm[a] + spot.pixelMm * (y * up[a] - x * right[a]));
    } else {
      const elevation = orbit.elevation + y * RADIANS_PER_PIXEL;
      orbit.azimuth += x * RADIANS_PER_PIXEL;
      orbit.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation));
    }
  }

  useEventListener(element, 'pointerdown', (event) => {
    element.value?.setPointerCapture(event.pointerId);
    if (event.button !== 0 || event.shiftKey || event.altKey) return;
    gesture = tool.value.inScene?.(spotOf(event));
    gesture?.move(spotOf(event));
    if (!gesture) press = spotOf(event);
  });
  useEventListener(element, 'pointermove', (event) => {
    if (gesture) gesture.move(spotOf(event));
    else if (element.value?.hasPointerCapture(event.pointerId)) drag(event);
    onHover(event.buttons ? null : rayAt(spotOf(event)));
  });
  useEventListener(element, 'pointerleave', () => onHover(null));
  useEventListener(element, ['pointerup', 'pointercancel', 'lostpointercapture'], ({ type }) => {
    const click = type === 'pointerup' && press;
    gesture?.end?.();
    gesture = press = undefined;
    if (click) onClick(rayAt(click));
  });
  useEventListener(element, 'contextmenu', (event) => event.preventDefault());
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    if (!gesture) zoomBy(Math.max(-40, Math.min(40, event.deltaY)));
  };
  useEventListener(element, 'wheel', onWheel, { passive: false });
}

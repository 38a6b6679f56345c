import { useEventListener } from '@vueuse/core';
import { computed, reactive, type ComputedRef, type Ref } from 'vue';
import { distance, perAxis, type Vec3 } from '../../core/geometry/affine.ts';
import { boxCentre } from '../../core/geometry/grid.ts';
import { sceneBox } from './navigation.ts';
import type { Eye } from './scene.ts';
import { tool, type Gesture, type Spot } from './tools.ts';

/** From the front, the left and above. Angles are radians. */
const START = { azimuth: -0.85, elevation: 0.45, zoom: 1, shiftMm: [0, 0, 0] as Vec3 };
const RADIANS_PER_PIXEL = 0.01;

interface Orbit {
  eye: ComputedRef<Eye & { right: Vec3 }>;
  reset: () => void;
}

/** Dragging turns, the middle button or Shift pans, and the wheel or the right button zooms. */
export function useOrbit(element: Readonly<Ref<HTMLElement | null>>): Orbit {
  const orbit = reactive({ ...START });
  const eye = computed(() => {
    const [sin, cos] = [Math.sin(orbit.azimuth), Math.cos(orbit.azimuth)];
    const [rise, level] = [Math.sin(orbit.elevation), Math.cos(orbit.elevation)];
    const box = sceneBox.value;
    return {
      towards: [sin * level, cos * level, rise] as Vec3,
      up: [-sin * rise, -cos * rise, level] as Vec3,
      right: [-cos, sin, 0] as Vec3,
      targetMm: perAxis((axis) => boxCentre(box)[axis] + orbit.shiftMm[axis]),
      halfHeightMm: (0.36 * distance(box.min, box.max)) / orbit.zoom,
    };
  });
  const zoomBy = (pixels: number): void => {
    orbit.zoom = Math.max(0.3, Math.min(50, orbit.zoom * Math.exp(-pixels / 200)));
  };

  let gesture: Gesture | undefined;
  function spotOf({ clientX: x, clientY: y, currentTarget }: PointerEvent): Spot {
    const { left, top, width, height } = (currentTarget as HTMLElement).getBoundingClientRect();
    const { right, up, targetMm, halfHeightMm } = eye.value;
    const pixelMm = (2 * halfHeightMm) / height;
    const [across, above] = [x - left - width / 2, top + height / 2 - y];
    const worldMm = perAxis((a) => targetMm[a] + pixelMm * (across * right[a] + above * up[a]));
    return { x, y, worldMm, pixelMm };
  }

  useEventListener(element, 'pointerdown', (event) => {
    element.value?.setPointerCapture(event.pointerId);
    if (event.button !== 0 || event.shiftKey || event.altKey) return;
    gesture = tool.value.inScene?.(spotOf(event));
    gesture?.move(spotOf(event));
  });
  useEventListener(element, 'pointermove', (event) => gesture?.move(spotOf(event)));
  useEventListener(element, ['pointerup', 'pointercancel', 'lostpointercapture'], () => {
    gesture?.end?.();
    gesture = undefined;
  });
  useEventListener(element, 'contextmenu', (event) => event.preventDefault());
  useEventListener(
    element,
    'pointermove',
    ({ pointerId, buttons, shiftKey, movementX, movementY }) => {
      if (gesture || !element.value?.hasPointerCapture(pointerId)) return;
      if (buttons === 2) zoomBy(movementY);
      else if (buttons === 4 || shiftKey) {
        const { right, up, halfHeightMm } = eye.value;
        const pixelMm = (2 * halfHeightMm) / element.value.clientHeight;
        orbit.shiftMm = perAxis(
          (a) => orbit.shiftMm[a] + pixelMm * (movementY * up[a] - movementX * right[a]),
        );
      } else {
        const elevation = orbit.elevation + movementY * RADIANS_PER_PIXEL;
        orbit.azimuth += movementX * RADIANS_PER_PIXEL;
        orbit.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation));
      }
    },
  );
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    if (!gesture) zoomBy(Math.max(-40, Math.min(40, event.deltaY)));
  };
  useEventListener(element, 'wheel', onWheel, { passive: false });
  return { eye, reset: () => void Object.assign(orbit, START) };
}

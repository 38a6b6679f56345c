import { ref, watch } from 'vue';
import { perAxis } from '../../core/geometry/affine.ts';
import type { Action } from '../common/action.ts';
import { project } from '../project/state.ts';
import type { Content } from '../viewer/content.ts';
import {
  framing,
  orbit,
  resetOrbit,
  STANDARD_VIEWS,
  type Angles,
  type Eye,
} from '../viewer/orbit.ts';
import { content, eye, isFlat, outlinePoints, stageBox } from './content.ts';
import { showsAll } from './settings.ts';

/** Of the 3D view, in CSS pixels. */
export const viewSize = ref([1, 1]);

export function framed(shown: Content): Eye {
  return framing(eye.value, outlinePoints(shown), viewSize.value[0] / viewSize.value[1]);
}

function frame(shown: Content): void {
  const [from, to] = [eye.value, framed(shown)];
  orbit.shiftMm = perAxis((a) => orbit.shiftMm[a] + to.targetMm[a] - from.targetMm[a]);
  orbit.zoom *= from.halfHeightMm / to.halfHeightMm;
}

function lookFrom(angles?: Angles): void {
  resetOrbit(angles);
  if (angles || isFlat.value) frame(content.value);
}

export const RESET_VIEW: Action = { title: 'Reset the 3D view', run: () => lookFrom() };

export const FRAME: Action = {
  title: 'Zoom to what is shown',
  keys: ['Z'],
  run() {
    const parts = content.value.parts.filter(({ glass }) => !glass);
    frame(parts.length > 0 ? { parts, planes: [] } : content.value);
  },
};

export const LOOK_ACTIONS = Object.entries(STANDARD_VIEWS).map(([name, angles]) => ({
  name,
  title: `From the ${name.toLowerCase()}`,
  enabled: () => !isFlat.value,
  run: () => lookFrom(angles),
}));

watch([() => isFlat.value && JSON.stringify(stageBox.value), () => project.value?.id], () =>
  lookFrom(),
);
// Each has a box of its own, which a zoom and a shift are counted from.
watch(showsAll, () => resetOrbit({ azimuth: orbit.azimuth, elevation: orbit.elevation }));

import vtkPlane from '@kitware/vtk.js/Common/DataModel/Plane';
import { perAxis } from '../../core/geometry/affine.ts';
import { times } from '../../core/geometry/vectors.ts';
import type { Content, Plane } from './content.ts';
import { createFogActor } from './fog-actor.ts';
import type { Eye } from './orbit.ts';
import { createPartActors } from './part-actors.ts';
import { createPicture } from './picture.ts';
import { cutPlane } from './planes.ts';
import { roughParts } from './rough.ts';
import { createStage } from './stage.ts';

/** Three slices and a cap. */
const MOST_PLANES = 4;
const GHOST_OPACITY = 0.55;

export interface Frame {
  content: Content;
  eye: Eye;
  size: readonly number[];
  /** With few triangles, as the picture is moving. */
  rough?: boolean;
  /** From 0 for black to 1 for white. */
  ground?: number;
}

export interface Scene {
  /** The canvas holds the picture until the page is next painted. */
  draw: (frame: Frame) => HTMLCanvasElement;
  dispose: () => void;
}

export function createScene(container: HTMLElement, onRestored: () => void): Scene {
  const stage = createStage(container, onRestored, true);
  const [{ renderer }, overlay, knife] = [stage, stage.addOverlay(), vtkPlane.newInstance()];
  const [fine, coarse] = [createPartActors(renderer), createPartActors(renderer)];
  const [ghosts, showFog] = [createPartActors(overlay, true), createFogActor(renderer)];
  const pictures = Array.from({ length: MOST_PLANES }, createPicture);
  for (const { actor } of pictures) renderer.addActor(actor);
  let cut: readonly Plane[] = [];

  function show({ parts, planes, ghost, clip, fog }: Content, rough: boolean): void {
    if (clip) {
      knife.setOrigin(clip.atMm);
      knife.setNormal(times(clip.away, -1));
    }
    if (!rough) fine.set(parts, clip ? knife : null);
    coarse.set(rough ? roughParts(parts) : [], clip ? knife : null);
    fine.setVisible(!rough);
    ghosts.set(ghost ? [{ ...ghost, opacity: GHOST_OPACITY }] : [], null);
    showFog(fog, clip ? knife : null, rough);
    pictures.forEach((picture, n) => {
      picture.actor.setVisibility(n < planes.length);
      if (n < planes.length && planes[n] !== cut[n]) cutPlane(picture, planes[n]);
    });
    cut = planes;
  }

  return {
    draw({ content, eye, size, rough = false, ground = 0 }) {
      show(content, rough);
      const camera = renderer.getActiveCamera();
      camera.setFocalPoint(...eye.targetMm);
      camera.setPosition(
        ...perAxis((axis) => eye.targetMm[axis] + eye.reachMm * eye.towards[axis]),
      );
      camera.setViewUp(...eye.up);
      camera.setParallelScale(eye.halfHeightMm);
      camera.setClippingRange(0, 2 * eye.reachMm);
      renderer.setBackground(ground, ground, ground);
      for (const each of [renderer, overlay]) each.updateLightsGeometryToFollowCamera();
      return stage.draw(size);
    },
    dispose: stage.dispose,
  };
}

import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import { composite, type Coat } from '../../core/display/composite.ts';
import { orientationOf, rasterAround, wholeRect, worldAt } from '../../core/display/raster.ts';
import { AXES, distance, perAxis, type Axis, type Vec3 } from '../../core/geometry/affine.ts';
import { boxCentre, type Box } from '../../core/geometry/grid.ts';
import { colourChannels } from '../../core/labels/table.ts';
import { createPicture, type Picture } from './picture.ts';
import { createStage } from './stage.ts';
import type { Surface } from './surface.ts';

const PLANE_PIXELS = 400;
const FINISH = { ambient: 0.2, diffuse: 0.8, specular: 0.2, specularPower: 25 };

/** A turntable camera: superior stays up, so left and right cannot be rolled into each other. */
export interface Eye {
  /** Unit vectors: from the target to the eye, and up on the screen. */
  towards: Vec3;
  up: Vec3;
  targetMm: Vec3;
  halfHeightMm: number;
}

export interface Scene {
  setPlanes: (box: Box, throughMm: Vec3, coats: readonly Coat[]) => void;
  setSurface: (surface: Surface | null) => void;
  draw: (eye: Eye, colour: string, size: readonly number[]) => void;
  dispose: () => void;
}

/** The dark around the head would hide what lies behind it. */
function clearDarkEnds(row: Int32Array): void {
  const isLit = (pixel: number): boolean => (pixel & 0xe0e0e0) !== 0;
  row.fill(0, row.findLastIndex(isLit) + 1);
  row.fill(0, 0, Math.max(0, row.findIndex(isLit)));
}

function cutPlane(
  picture: Picture,
  normal: Axis,
  box: Box,
  depthMm: number,
  coats: readonly Coat[],
): void {
  const orientation = orientationOf(normal, false);
  const extents = [orientation.across, orientation.up].map((a) => box.max[a] - box.min[a]);
  const pixelMm = Math.max(...extents) / PLANE_PIXELS;
  const [width, height] = extents.map((extent) => Math.ceil(extent / pixelMm));
  const centreMm = perAxis((axis) => (axis === normal ? depthMm : boxCentre(box)[axis]));
  const raster = rasterAround(orientation, centreMm, pixelMm, [width, height]);
  const pixels = new Int32Array(width * height);
  composite(pixels, raster, wholeRect(raster), coats);
  for (let y = 0; y < height; y++) clearDarkEnds(pixels.subarray(y * width, (y + 1) * width));
  picture.place(worldAt(raster, 0, 0), worldAt(raster, width, 0), worldAt(raster, 0, height));
  picture.show(pixels, width, height);
}

function polyDataOf({ points, triangles, normals }: Surface): vtkPolyData {
  const cells = new Uint32Array((triangles.length / 3) * 4).fill(3);
  for (let n = 0; n < triangles.length; n++) cells[n + Math.floor(n / 3) + 1] = triangles[n];
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(points, 3);
  data.getPolys().setData(cells);
  data
    .getPointData()
    .setNormals(vtkDataArray.newInstance({ numberOfComponents: 3, values: normals }));
  return data;
}

export function createScene(container: HTMLElement, onRestored: () => void): Scene {
  const stage = createStage(container, onRestored, true);
  const { renderer } = stage;
  const planes = AXES.map(createPicture);
  const structure = vtkActor.newInstance();
  structure.setMapper(vtkMapper.newInstance());
  structure.getProperty().set(FINISH);
  for (const actor of [structure, ...planes.map((plane) => plane.actor)]) {
    actor.setVisibility(false);
    renderer.addActor(actor);
  }
  // The planes would hide most of a deep structure, so it also shows faintly through them.
  const ghost = vtkActor.newInstance();
  const overlay = stage.addOverlay();
  ghost.setMapper(vtkMapper.newInstance());
  ghost.setForceOpaque(true);
  ghost.getProperty().set({ ...FINISH, opacity: 0.55, backfaceCulling: true });
  overlay.addActor(ghost);
  let reachMm = 1;
  return {
    setPlanes(box, throughMm, coats) {
      reachMm = 2 * distance(box.min, box.max);
      for (const axis of AXES) {
        planes[axis].actor.setVisibility(coats.length > 0);
        if (coats.length > 0) cutPlane(planes[axis], axis, box, throughMm[axis], coats);
      }
    },
    setSurface(surface) {
      structure.setVisibility(surface !== null);
      const data = surface && polyDataOf(surface);
      if (data) for (const actor of [structure, ghost]) actor.getMapper()?.setInputData(data);
    },
    draw({ towards, up, targetMm, halfHeightMm }, colour, size) {
      const [red, green, blue] = colourChannels(colour).map((channel) => channel / 255);
      for (const actor of [structure, ghost]) {
        actor.getProperty().setAmbientColor(red, green, blue);
        actor.getProperty().setDiffuseColor(red, green, blue);
      }
      ghost.setVisibility(structure.getVisibility() && planes[0].actor.getVisibility());
      const camera = renderer.getActiveCamera();
      camera.setFocalPoint(...targetMm);
      camera.setPosition(...perAxis((axis) => targetMm[axis] + reachMm * towards[axis]));
      camera.setViewUp(...up);
      camera.setParallelScale(halfHeightMm);
      camera.setClippingRange(0, 2 * reachMm);
      for (const each of [renderer, overlay]) each.updateLightsGeometryToFollowCamera();
      stage.draw(size);
    },
    dispose: stage.dispose,
  };
}

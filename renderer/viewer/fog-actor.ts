import '@kitware/vtk.js/Rendering/OpenGL/Volume';
import '@kitware/vtk.js/Rendering/OpenGL/VolumeMapper';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction';
import type vtkPlane from '@kitware/vtk.js/Common/DataModel/Plane';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction';
import type vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper';
import type { Fog } from '../../core/display/fog.ts';
import { column } from '../../core/geometry/affine.ts';
import { voxelSizeMm } from '../../core/geometry/grid.ts';
import { colourChannels } from '../../core/labels/table.ts';

const ROUGH_STEPS = 3;

function volumeOf({ grid, bytes, stops, brightest }: Fog, mapper: vtkVolumeMapper): vtkVolume {
  const image = vtkImageData.newInstance({
    spacing: voxelSizeMm(grid),
    origin: column(grid.affine, 3),
  });
  image.setDimensions(grid.dims);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values: bytes }));
  mapper.setInputData(image);
  if (brightest) mapper.setBlendModeToMaximumIntensity();
  const [colours, opacities] = [
    vtkColorTransferFunction.newInstance(),
    vtkPiecewiseFunction.newInstance(),
  ];
  for (const [at, colour, opacity] of stops) {
    const [red, green, blue] = colourChannels(colour).map((channel) => channel / 255);
    colours.addRGBPoint(255 * at, red, green, blue);
    opacities.addPoint(255 * at, opacity);
  }
  const volume = vtkVolume.newInstance();
  const property = volume.getProperty();
  volume.setMapper(mapper);
  property.setRGBTransferFunction(0, colours);
  property.setScalarOpacity(0, opacities);
  property.setInterpolationTypeToLinear();
  property.set({
    shade: !brightest,
    ambient: 0.3,
    diffuse: 0.7,
    specular: 0.15,
    specularPower: 20,
  });
  return volume;
}

/** Returns a function that shows a volume rendering, or none. */
export function createFogActor(
  renderer: vtkRenderer,
): (fog: Fog | null | undefined, clip: vtkPlane | null, rough: boolean) => void {
  // The volume mapper asks one whether it is animating. It gets no events.
  renderer.getRenderWindow()?.setInteractor(vtkRenderWindowInteractor.newInstance());
  let held: { fog: Fog; mapper: vtkVolumeMapper; volume: vtkVolume } | null = null;
  return (fog, clip, rough) => {
    if (held && held.fog !== fog) {
      renderer.removeVolume(held.volume);
      held = null;
    }
    if (!fog) return;
    if (!held) {
      const mapper = vtkVolumeMapper.newInstance({
        autoAdjustSampleDistances: false,
        maximumSamplesPerRay: 2000,
      });
      held = { fog, mapper, volume: volumeOf(fog, mapper) };
      renderer.addVolume(held.volume);
    }
    held.mapper.setSampleDistance(voxelSizeMm(fog.grid)[0] * (rough ? ROUGH_STEPS : 0.8));
    if (clip) held.mapper.addClippingPlane(clip);
    else held.mapper.removeAllClippingPlanes();
  };
}

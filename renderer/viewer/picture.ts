import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkPlaneSource from '@kitware/vtk.js/Filters/Sources/PlaneSource';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import vtkTexture from '@kitware/vtk.js/Rendering/Core/Texture';
import type { vtkObject } from '@kitware/vtk.js/interfaces';
import type { Vec3 } from '../../core/geometry/affine.ts';
import { bytesOf } from '../../core/volume.ts';

/** A rectangle in a scene that shows pixels as they are, unlit. */
export interface Picture {
  actor: vtkActor;
  place: (topLeft: Vec3, topRight: Vec3, bottomLeft: Vec3) => void;
  show: (pixels: Int32Array, width: number, height: number) => void;
}

export function createPicture(): Picture {
  const plane = vtkPlaneSource.newInstance({ xResolution: 1, yResolution: 1 });
  const mapper = vtkMapper.newInstance();
  const image = vtkImageData.newInstance();
  // Without `resizable`, vtk.js gives the texture storage that keeps its first size.
  const texture = vtkTexture.newInstance({ edgeClamp: true, resizable: true });
  const actor = vtkActor.newInstance();
  mapper.setInputConnection(plane.getOutputPort());
  texture.setInputData(image);
  actor.setMapper(mapper);
  actor.addTexture(texture);
  actor.setForceOpaque(true);
  actor.getProperty().setLighting(false);
  return {
    actor,
    place(topLeft, topRight, bottomLeft) {
      plane.set({ origin: topLeft, point1: topRight, point2: bottomLeft });
    },
    show(pixels, width, height) {
      // An array replaces that of its name. Without one, vtk.js would keep every frame's.
      const scalars = vtkDataArray.newInstance({
        name: 'pixels',
        numberOfComponents: 4,
        values: bytesOf(pixels),
      });
      image.setDimensions(width, height, 1);
      image.getPointData().setScalars(scalars);
      // vtk.js uploads again only if the texture itself is marked. Its types omit the method.
      (texture as vtkTexture & vtkObject).modified();
    },
  };
}

import '@kitware/vtk.js/Rendering/OpenGL/Profiles/Geometry';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';
import { Problem } from '../../core/problem.ts';

/** A canvas that vtk.js draws on, and only when asked. */
export interface Stage {
  renderer: vtkRenderer;
  /** Adds a renderer that shares the camera, and draws over all that the first one drew. */
  addOverlay: () => vtkRenderer;
  draw: (size: readonly number[]) => HTMLCanvasElement;
  dispose: () => void;
}

export function createStage(
  container: HTMLElement,
  drawAgain: () => void,
  antialias: boolean,
): Stage {
  const renderer = vtkRenderer.newInstance({ background: [0, 0, 0] });
  const renderWindow = vtkRenderWindow.newInstance();
  const output = vtkOpenGLRenderWindow.newInstance();
  renderWindow.addRenderer(renderer);
  renderWindow.addView(output);
  output.setContainer(container);
  renderer.getActiveCamera().setParallelProjection(true);
  const canvas = output.getCanvas();
  // The first request settles a context's options, and vtk.js would always multisample.
  const context = canvas?.getContext('webgl2', { antialias, alpha: false });
  if (!canvas || !context)
    throw new Problem(
      'The views need WebGL 2.',
      'Switch it on in the browser, or update the graphics driver.',
    );
  // "redraw" and "drawn" let a benchmark time a frame from outside.
  for (const type of ['webglcontextrestored', 'redraw']) canvas.addEventListener(type, drawAgain);
  return {
    renderer,
    addOverlay() {
      const overlay = vtkRenderer.newInstance({ layer: 1, preserveColorBuffer: true });
      overlay.setActiveCamera(renderer.getActiveCamera());
      renderWindow.setNumberOfLayers(2);
      renderWindow.addRenderer(overlay);
      return overlay;
    },
    draw([width, height]) {
      output.setSize(width, height);
      output.traverseAllPasses();
      container.dispatchEvent(new Event('drawn', { bubbles: true }));
      return canvas;
    },
    dispose() {
      for (const object of [renderer, renderWindow, output]) object.delete();
      // A browser allows few contexts, and would otherwise wait for garbage collection.
      context.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}

import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import type vtkPlane from '@kitware/vtk.js/Common/DataModel/Plane';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import type vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import { colourChannels } from '../../core/labels/table.ts';
import { vertexNormals } from '../../core/mesh/normals.ts';
import { bytesOf } from '../../core/volume.ts';
import { haveSameArrays, type Lines, type Part } from './content.ts';

const FINISH = { ambient: 0.2, diffuse: 0.8, specularPower: 25 };
/** With no diffuse light at all, vtk.js would not compute the normal. */
const GLOW = { ambient: 1, diffuse: 0.001 };
const LIGHT = '//VTK::Light::Impl';
const GLASS = {
  shaderType: 'Fragment',
  originalValue: LIGHT,
  replaceFirst: true,
  replacementValue: `opacity *= 0.08 + pow(1.0 - min(1.0, abs(normalVCVSOutput.z)), 2.0);\n${LIGHT}`,
};

/** vtk.js puts the count of its corners before each cell. */
function cellsOf(corners: Uint32Array, each: number): Uint32Array {
  const cells = new Uint32Array((corners.length / each) * (each + 1)).fill(each);
  for (let n = 0; n < corners.length; n++) cells[n + Math.floor(n / each) + 1] = corners[n];
  return cells;
}

function actorOf(
  points: Float32Array,
  fill: (data: vtkPolyData, mapper: vtkMapper) => void,
): vtkActor {
  const [data, mapper] = [vtkPolyData.newInstance(), vtkMapper.newInstance()];
  data.getPoints().setData(points, 3);
  fill(data, mapper);
  mapper.setInputData(data);
  const actor = vtkActor.newInstance();
  actor.setMapper(mapper);
  return actor;
}

function meshActor({ mesh, pixels, glass, capped }: Part): vtkActor {
  const actor = actorOf(mesh.points, (data, mapper) => {
    const array = (values: Float32Array | Uint8Array, numberOfComponents: number): vtkDataArray =>
      vtkDataArray.newInstance({ numberOfComponents, values });
    data.getPolys().setData(cellsOf(mesh.triangles, 3));
    data.getPointData().setNormals(array(vertexNormals(mesh), 3));
    if (pixels) data.getPointData().setScalars(array(bytesOf(pixels), 4));
    if (glass) mapper.setViewSpecificProperties({ OpenGL: { ShaderReplacements: [GLASS] } });
  });
  // A gleam would bleach the colours of a flat map.
  actor.getProperty().set(glass ? GLOW : { ...FINISH, specular: capped ? 0.15 : 0 });
  return actor;
}

function setColour(actor: vtkActor, colour: string): void {
  const [red, green, blue] = colourChannels(colour).map((channel) => channel / 255);
  actor.getProperty().setAmbientColor(red, green, blue);
  actor.getProperty().setDiffuseColor(red, green, blue);
}

function linesActor({ ends, colour, pixels }: Lines): vtkActor {
  const corners = new Uint32Array(ends.length / 3).map((_, n) => n);
  const actor = actorOf(ends, (data) => data.getLines().setData(cellsOf(corners, 2)));
  actor.getProperty().set({ lighting: false, lineWidth: pixels });
  setColour(actor, colour);
  return actor;
}

export interface PartActors {
  /** Those that are gone give their memory back with the next frame. */
  set: (parts: readonly Part[], clip: vtkPlane | null) => void;
  setVisible: (visible: boolean) => void;
}

export function createPartActors(renderer: vtkRenderer, isGhost = false): PartActors {
  const held = new Map<string, { part: Part; actors: vtkActor[] }>();
  function add(part: Part): vtkActor[] {
    const actors = [meshActor(part), ...(part.lines ?? []).map(linesActor)];
    actors[0].setForceOpaque(isGhost);
    for (const actor of actors) renderer.addActor(actor);
    held.set(part.key, { part, actors });
    return actors;
  }
  return {
    set(parts, clip) {
      const byKey = new Map(parts.map((part) => [part.key, part]));
      for (const [key, { part, actors }] of held) {
        if (byKey.has(key) && haveSameArrays(part, byKey.get(key) ?? part)) continue;
        for (const actor of actors) renderer.removeActor(actor);
        held.delete(key);
      }
      for (const part of parts) {
        const actors = held.get(part.key)?.actors ?? add(part);
        setColour(actors[0], part.colour);
        actors[0].getProperty().set({
          opacity: part.opacity,
          backfaceCulling: isGhost || (part.capped && !clip) || false,
        });
        for (const mapper of actors.flatMap((actor) => actor.getMapper() ?? [])) {
          if (clip && !part.glass) mapper.addClippingPlane(clip);
          else mapper.removeAllClippingPlanes();
        }
      }
    },
    setVisible(visible) {
      for (const { actors } of held.values())
        for (const actor of actors) actor.setVisibility(visible);
    },
  };
}

import { basename } from 'node:path';
import type { Survey } from '../../core/api/building.ts';
import { checkParameters } from '../../core/api/fields.ts';
import { inOrder } from '../../core/building/numbering.ts';
import { sampledPixel } from '../../core/building/viewing.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { reportProgress, type Context } from '../../native/control.ts';
import { noting, sourcesOf, type Scope } from '../files/scope.ts';
import { readColours, readSections } from '../files/sections.ts';
import { packResult, provenanceOf, type LayerResult } from '../jobs/on-layer.ts';
import { labelsStack } from '../operations/building/labels-stack.ts';
import { sizeOfSections } from './stacking.ts';

/** For the longer side of one thumbnail, and for the pixels of all. */
const [MOST_SIDE, MOST_PIXELS] = [480, 4e6];

interface Files {
  scope: Scope;
  folder: string;
  colours: string;
}

export async function surveySections(
  { scope, folder, colours }: Files,
  context: Context,
): Promise<Survey> {
  const sections = inOrder(await readSections(scope, folder));
  const [entries, size] = [await readColours(scope, colours), sizeOfSections(sections)];
  const count = sections.length;
  const crowding = Math.sqrt((count * size[0] * size[1]) / MOST_PIXELS);
  const step = Math.min(Math.ceil(Math.max(Math.max(...size) / MOST_SIDE, crowding)), ...size);
  const [width, height] = size.map((side) => Math.floor(side / step));
  const data = new Uint8Array(4 * width * height * count);
  sections.forEach((section, n) => {
    const picture = section.decode();
    for (let j = 0, to = 4 * width * height * n; j < height; j++) {
      for (let i = 0; i < width; i++, to += 4) {
        const from = 4 * (sampledPixel(i, step) + size[0] * sampledPixel(j, step));
        for (let channel = 0; channel < 4; channel++)
          data[to + channel] = picture.data[from + channel];
      }
    }
    reportProgress(context.control, n / count);
  });
  const thumbnails = { width, height: height * count, data, count, step };
  return { names: sections.map(({ name }) => name), size, thumbnails, entries };
}

/** Runs `labels stack` for the app, which may read only the files in its scope. */
export async function stackFiles(
  { scope, folder, colours, parameters: given }: Files & { parameters: unknown },
  context: Context,
): Promise<LayerResult> {
  const parameters = checkParameters(labelsStack, given);
  const name = basename(folder);
  const own = noting(scope);
  const inputs = {
    sections: [{ name, path: folder, value: await readSections(own, folder) }],
    colours: { name: basename(colours), path: colours, value: await readColours(own, colours) },
  };
  const { outputs, report } = await labelsStack.run(inputs, parameters, context);
  return {
    report,
    changes: [],
    made: [packResult(outputs.out as Atlas, name, [])],
    provenance: { ...provenanceOf(labelsStack, parameters), inputs: {}, files: sourcesOf(own) },
  };
}

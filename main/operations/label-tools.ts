import { guideOf } from '../../core/curation/imaging.ts';
import { runTool, type LabelTool } from '../../core/curation/tool.ts';
import type { Atlas } from '../../core/labels/atlas.ts';
import { censusOf } from '../../core/labels/census.ts';
import { applyPatch, changedVoxels } from '../../core/labels/patch.ts';
import { frameOf, type Volume } from '../../core/volume.ts';
import type { Operation } from './operation.ts';
import { optionalFlag, repeatedFlag, requiredFlag, type Inputs, type Named } from './ports.ts';

const IMAGE = {
  image: repeatedFlag('volume', 'An image that guides it. Repeat it for T1 and T2.'),
};
const READS: Record<NonNullable<LabelTool['reads']>, Inputs> = {
  image: { image: requiredFlag('volume', 'The image to read.') },
  images: IMAGE,
  'any images': IMAGE,
  'other labels': {
    other: optionalFlag('labels', 'The label volume that holds the other labels.'),
  },
};

interface Given {
  in: Atlas;
  image?: Named<Volume> | Named<Volume>[];
  other?: Named<Atlas>;
}

/** A tool of the app as a command, and as a job for when it would hold up the page. */
export function operationOfTool(tool: LabelTool): Operation {
  const { id, title, summary, group, parameters, reads } = tool;
  return {
    id,
    title,
    summary,
    group,
    parameters,
    inputs: { in: 'labels', ...(reads && READS[reads]) },
    outputs: { in: 'labels' },
    run(inputs, values) {
      const { in: atlas, image = [], other } = inputs as unknown as Given;
      const { grid, header, ids } = atlas;
      const piece = {
        ...atlas,
        census: censusOf(grid, ids),
        images: [image]
          .flat()
          .map(({ path, value }) => guideOf(path, { ...value, data: frameOf(value, 0) })),
        other: other && { ...other.value, name: other.path },
      };
      const { patch, table, report } = runTool(tool, piece, values);
      return {
        outputs: { in: { grid, header, table, ids: applyPatch(ids.slice(), patch) } },
        data: { changedVoxels: changedVoxels(patch) },
        report,
      };
    },
  };
}

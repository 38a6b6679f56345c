import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { overlaps } from '../../../core/comparing/agreement.ts';
import { countVotes, MOST_VOTERS, vote } from '../../../core/comparing/voting.ts';
import { expandIds, RESAMPLE_FIELD } from '../../../core/curation/fields.ts';
import { diffLabels } from '../../../core/labels/patch.ts';
import { labelIdSchema, labelNamer } from '../../../core/labels/table.ts';
import { Problem } from '../../../core/problem.ts';
import { byteSize, counted, listed } from '../../../core/wording.ts';
import type { Content } from '../../files/output-kinds.ts';
import { operation } from '../operation.ts';
import { argumentList } from '../ports.ts';
import { gather } from './gathering.ts';
import { sharesFile } from './maps.ts';
import { tableOf } from './sheet.ts';

const MOST_MAP_BYTES = 1e9;

export const labelsFuse = operation({
  id: 'labels.fuse',
  title: 'Fusion',
  summary:
    'Give each voxel the value that most of several label volumes hold there. Empty voxels vote too.',
  paper: 'Balan et al. (2024), MEBRAINS 1.0, run-N-select-high-probability-values',
  group: 'Build',
  inputs: {
    atlases: argumentList('labels', 'Two or more label volumes. The first gives the grid.'),
  },
  outputs: { fused: 'labels' },
  extras: {
    probability: {
      label: 'Probability',
      summary: 'Write a volume for each label, with the share of the inputs that hold it.',
      colourMap: 'Viridis',
    },
    disagreement: {
      label: 'Disagreement',
      summary: 'Write the share of the inputs that do not hold the most frequent value.',
      colourMap: 'Hot',
    },
  },
  parameters: z.object({
    threshold: field(z.number().min(0).max(1).default(0.5), {
      label: 'Threshold',
      summary:
        "A value's share of the inputs must exceed this, from 0 to 1, or the voxel is empty.",
    }),
    maps: field(z.array(labelIdSchema).default([]), {
      label: 'Maps of',
      whenEmpty: 'All',
      summary:
        'The labels or groups that get a probability map. Without any, each that is present.',
    }),
    ...RESAMPLE_FIELD,
  }),
  run({ atlases }, { threshold, maps, resample }, context) {
    if (atlases.length < 2 || atlases.length > MOST_VOTERS) {
      throw new Problem(
        `Fusion takes from 2 to ${MOST_VOTERS} label volumes, not ${atlases.length}.`,
        'Choose several versions of one atlas, in one space.',
      );
    }
    const [{ value: first }] = atlases;
    const { grid, header } = first;
    const { volumes, table, warnings } = gather(atlases, resample, context);
    const { ids, dissent, contested, undecided, tied } = vote(volumes, threshold);

    const matches = volumes.map((volume) => overlaps(grid, ids, diffLabels(ids, volume)));
    const inputs = matches.map((labels, n) => ({
      name: atlases[n].path,
      meanDice: labels.length
        ? labels.reduce((sum, { dice }) => sum + dice, 0) / labels.length
        : null,
    }));
    const idsOf = (labels: { id: number }[]): number[] =>
      [...new Set(labels.map(({ id }) => id))].sort((a, b) => a - b);
    const vanished = idsOf(matches.flat().filter(({ voxelsA }) => voxelsA === 0));
    const mapIds = maps.length > 0 ? maps : idsOf(matches.flat());
    const families = mapIds.map((id) => (maps.length > 0 ? expandIds(table, [id]) : new Set([id])));
    const nameOf = labelNamer(table);
    const lines = [
      `The ${atlases.length} volumes disagree in ${counted(contested, 'voxel')}.`,
      `The threshold leaves ${counted(undecided, 'voxel')} empty.`,
      ...(tied > 0 ? [`In ${counted(tied, 'voxel')} a tie goes to the lowest value.`] : []),
    ];
    if (threshold === 1) warnings.push('No share exceeds 1. To keep what all agree on, use 0.999.');
    else if (vanished.length > 0) {
      warnings.push(
        `The vote loses ${counted(vanished.length, 'label')}: ${listed(vanished.map(nameOf), 3)}.`,
      );
    }

    function probability(): Content {
      const bytes = ids.length * families.length;
      if (bytes === 0)
        throw new Problem('No input has a label to map.', 'Leave out the probability.');
      if (bytes > MOST_MAP_BYTES) {
        throw new Problem(
          `${counted(families.length, 'probability map')} would take ${byteSize(bytes)}.`,
          `Choose from 1 to ${Math.max(1, Math.floor(MOST_MAP_BYTES / ids.length))} labels for them (--maps).`,
        );
      }
      return sharesFile(
        first,
        'Probability',
        countVotes(volumes, families),
        volumes.length,
        families.length,
      );
    }
    return {
      outputs: { fused: { grid, header, ids, table } },
      extras: {
        probability,
        disagreement: () => sharesFile(first, 'Disagreement', dissent, volumes.length),
      },
      data: {
        contestedVoxels: contested,
        undecidedVoxels: undecided,
        tiedVoxels: tied,
        vanished,
        inputs,
        maps: mapIds,
      },
      report: {
        lines,
        warnings,
        table: tableOf(inputs, [
          ['Input', (row) => row.name],
          ['Mean Dice with the result', (row) => row.meanDice, 3],
        ]),
      },
    };
  },
});

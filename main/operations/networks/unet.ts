import { z } from 'zod';
import { field } from '../../../core/api/fields.ts';
import { voxelVolumeMm3 } from '../../../core/geometry/grid.ts';
import { maskVolume } from '../../../core/mask.ts';
import { plainName } from '../../../core/project/surface-names.ts';
import { frameCount } from '../../../core/volume.ts';
import { counted, rounded } from '../../../core/wording.ts';
import { networkName } from '../../files/networks.ts';
import type { Content } from '../../files/output-kinds.ts';
import { diceOf } from '../../segmentation/brain/ranking.ts';
import { runNetworks } from '../../segmentation/networks/several.ts';
import { tableOf } from '../comparing/sheet.ts';
import { operation } from '../operation.ts';
import { argument, argumentList } from '../ports.ts';

/** Well beyond the brains of small and of large macaques. */
const [LEAST_CM3, MOST_CM3] = [35, 170];

const voxelsIn = (mask: Uint8Array): number => mask.reduce((sum, inside) => sum + inside, 0);

export const unet = operation({
  id: 'brain.unet',
  title: 'Brain mask by U-Nets',
  summary: 'Find the brain with ONNX models of your own. Several give a mask each, and their vote.',
  paper: 'Wang et al. (2021), NHP-BrainExtraction, and Balan et al. (2024), MEBRAINS 1.0',
  inputs: {
    scan: argument('volume', 'A T1 of the head, at best denoised and corrected for bias.'),
    models: argumentList('network', 'ONNX models that take neighbouring slices.'),
  },
  outputs: { out: 'folder' },
  extras: {
    probability: {
      label: 'Brain probability',
      summary: "Write the brain's probability, as the mean over the axes and the models.",
    },
  },
  parameters: z.object({
    threshold: field(z.number().min(0).lt(1).default(0.5), {
      label: 'Share of votes',
      summary: 'The share of several models that call a voxel brain must exceed this, from 0 to 1.',
    }),
    erosions: field(z.number().int().min(0).max(20).default(0), {
      label: 'Erosions',
      summary: 'Cut off what hangs on by a neck that so many erosions of one voxel sever.',
    }),
    reorient: field(z.boolean().default(false), {
      label: 'Turn the voxels to RAS order',
      summary:
        'Show the models the voxels in the order nearest to RAS, and not as they are stored.',
    }),
  }),
  async run({ scan, models }, parameters, context) {
    const networks = models.map(({ value }) => value);
    const made = await runNetworks(scan.value, networks, parameters, context);
    const { mask, candidates } = made;
    const [voxels, voxelMm3] = [voxelsIn(mask), voxelVolumeMm3(scan.value.grid)];
    const volumeOf = (inside: Uint8Array): Content<'volume'> => ({
      kind: 'volume',
      value: maskVolume(scan.value, inside),
    });
    const isVote = candidates.length > 1;
    const files = (isVote ? candidates : []).map(({ network, mask: own }, n) => ({
      name: `candidates/${n + 1}_${plainName(networkName(network))}.nii.gz`,
      title: `Brain mask by ${networkName(network)}`,
      ...volumeOf(own),
    }));
    const rows = candidates.map(({ network, mask: own, flaw }, n) => {
      return {
        model: networkName(network),
        file: files.at(n)?.name ?? 'brainmask.nii.gz',
        volumeMm3: voxelsIn(own) * voxelMm3,
        dice: diceOf(own, mask),
        votes: !flaw,
      };
    });
    const [cm3, voters] = [(voxels * voxelMm3) / 1000, rows.filter(({ votes }) => votes).length];
    const lines = [
      `The brain measures ${rounded(cm3, 1)} cm³${isVote ? `, by the vote of ${counted(voters, 'model')}` : ''}.`,
      ...candidates
        .filter(({ givesScores }) => givesScores)
        .map(
          ({ network }) => `${networkName(network)} gives scores, which were made probabilities.`,
        ),
    ];
    const warnings = [
      ...candidates.map(({ network, flaw }) => flaw && `${network.path}: ${flaw} It has no vote.`),
      frameCount(scan.value.header) > 1 && `${scan.path}: Only its first volume is used.`,
      (cm3 < LEAST_CM3 || cm3 > MOST_CM3) &&
        `${scan.path}: ${rounded(cm3, 1)} cm³ is unlikely for a macaque's brain. Look at the mask, and check the voxel size.`,
    ].filter((warning) => typeof warning === 'string');
    const table = tableOf(rows, [
      ['Model', (row) => row.model],
      ['Volume (cm³)', (row) => row.volumeMm3 / 1000, 1],
      ['Dice with the vote', (row) => row.dice, 3],
    ]);
    const whole = volumeOf(mask);
    return {
      outputs: { out: [{ name: 'brainmask.nii.gz', ...whole }, ...files] },
      extras: {
        probability: () => ({ kind: 'volume', value: { ...whole.value, data: made.probability } }),
      },
      data: { volumeMm3: voxels * voxelMm3, candidates: rows },
      report: { lines, warnings, table: isVote ? table : undefined },
    };
  },
});

import { z } from 'zod';
import { checkParameters, field } from '../../../core/api/fields.ts';
import { MANIFEST } from '../../../core/formats/transforms/manifest.ts';
import { Problem } from '../../../core/problem.ts';
import { sideDoubts } from '../../alignment/qc-frame.ts';
import type { FolderFile } from '../../files/output-kinds.ts';
import { SEGMENT_DEFAULTS as DEFAULTS, type Animal } from '../../segmentation/anatomy.ts';
import type { SegmentSettings } from '../../segmentation/anatomy.ts';
import { figuresOf, type Figures } from '../../segmentation/figures.ts';
import { segmentAnimal, wholeOf } from '../../segmentation/pipeline.ts';
import { qcPage } from '../../segmentation/qc/page.ts';
import { withOwnNames } from '../align-files.ts';
import { operation } from '../operation.ts';
import { argument, optionalFlag, repeatedFlag, requiredFlag } from '../ports.ts';
import { findings, judged, provenance, secondsSince } from '../registration-report.ts';
import { CORRECTION_PORTS, doubtsOn, givenResults } from './corrections.ts';
import { anatomyFiles, FILE_NAMES } from './files.ts';

const PARAMETERS = z.object({
  priorWeight: field(z.number().min(0).max(1).default(DEFAULTS.priorWeight), {
    label: 'Prior weight',
    summary: "The most that the template's priors count against the image. At 0 they are off.",
  }),
  skipDenoising: field(z.boolean().default(false), {
    label: 'Skip denoising',
    summary: 'Classify the scan with its noise.',
    advanced: true,
  }),
  bias: field(z.enum(['n4', 't1t2']).default(DEFAULTS.bias), {
    label: 'Bias',
    summary: 'Find the first field by N4, or from the product of the T1 and the T2. Default: n4.',
    advanced: true,
  }),
  whiteMean: field(z.number().positive().max(1e9).default(DEFAULTS.whiteMean), {
    label: 'White mean',
    summary: 'The mean of white matter in the corrected image.',
    advanced: true,
  }),
  fwhm: field(z.number().min(0).max(20).default(DEFAULTS.fwhmMm), {
    label: 'Smoothing',
    summary: 'The FWHM that smooths the modulated maps.',
    unit: 'mm',
    advanced: true,
  }),
  surfaces: field(z.boolean().default(false), {
    label: 'Surfaces',
    summary: "Also build the animal's cortical surfaces.",
  }),
});

export function settingsOf(given: unknown): SegmentSettings {
  const { skipDenoising, fwhm, ...others } = checkParameters({ parameters: PARAMETERS }, given);
  return { ...others, denoise: !skipDenoising, fwhmMm: fwhm };
}

function summaryOf({ brainMm3, greyMm3, whiteMm3, csfMm3, medianThicknessMm }: Figures): string {
  const [brain, grey, white, csf] = [brainMm3, greyMm3, whiteMm3, csfMm3].map((mm3) =>
    (mm3 / 1000).toFixed(1),
  );
  return `The brain has ${brain} ml: ${grey} of grey matter, ${white} of white and ${csf} of CSF. The cortex's median thickness is ${medianThicknessMm.toFixed(2)} mm.`;
}

export const segment = operation({
  id: 'segment',
  title: 'Segment',
  summary:
    'Take a T1 to its corrected image, brain, tissues, thickness and regional measures, with a page to check them by.',
  paper: 'Seidlitz et al. (2018), NeuroImage 170:121, section 3.10',
  inputs: {
    scan: argument('volume', 'A T1 of a whole head or a stripped brain.'),
    template: requiredFlag(
      'template',
      'A name in the library, or a folder with NMT v2 or another template.',
    ),
    t2: optionalFlag(
      'volume',
      'A T2 of the same animal. It is aligned to the T1 if it needs to be.',
    ),
    candidateTemplate: repeatedFlag(
      'template',
      'A further template to find the brain by. Can be repeated.',
    ),
    candidateMask: repeatedFlag(
      'volume',
      "Another program's brain mask, as a candidate. Can be repeated.",
    ),
    model: repeatedFlag(
      'network',
      'An ONNX model whose brain mask is a candidate. Can be repeated.',
    ),
    ...CORRECTION_PORTS,
  },
  outputs: { out: 'folder' },
  certainFiles: [
    MANIFEST,
    FILE_NAMES.corrected,
    FILE_NAMES.mask,
    FILE_NAMES.tissue,
    FILE_NAMES.cortex,
  ],
  parameters: PARAMETERS,
  async run(given, parameters, context) {
    const started = performance.now();
    const settings = settingsOf(parameters);
    const template = given.template.value;
    const animal: Animal = {
      scan: given.scan.value,
      t2: given.t2?.value,
      template,
      templates: given.candidateTemplate.map(({ value }) => ({
        name: value.name,
        template: value,
      })),
      masks: given.candidateMask.map(({ name, value }) => ({ name, mask: value })),
      networks: given.model.map(({ value }) => value),
    };
    const results = await givenResults(given, template);
    if (animal.t2) delete results.t2;
    if (settings.bias === 't1t2' && !(animal.t2 ?? results.t2))
      throw new Problem('The bias of T1 and T2 needs a T2.', 'Give --t2, or leave out --bias.');
    const result = await segmentAnimal(animal, results, settings, context);

    const { registration, ...found } = result.findings;
    const whole = wholeOf(result);
    const figures = whole && figuresOf(whole);
    const doubts = [...doubtsOn(given.from, given), ...result.warnings, ...sideDoubts(animal.scan)];
    const reasons = [...(result.failure ? [result.failure] : []), ...(whole ? doubts : [])];
    const verdict = !whole ? 'failed' : reasons.length > 0 ? 'doubtful' : 'good';
    const notices = new Set(whole?.atlases.flatMap(({ notice }) => notice || []));
    const warnings = [...result.omissions, ...notices];
    const notes = [...template.notes, ...result.notes];
    const page = qcPage({
      ...{ name: given.scan.name, animal, result, verdict, reasons, figures },
      notes: [...animal.scan.warnings, ...warnings, ...notes],
    });
    const transform = result.anatomy.transform ?? registration?.transform ?? null;
    const files: FolderFile[] = whole
      ? anatomyFiles(whole)
      : [{ name: '.', kind: 'transform', value: transform }];
    const judgement = judged(
      withOwnNames([...files, { name: 'qc.html', kind: 'text', value: page }]),
      {
        ...provenance(given, parameters),
        template: { name: template.name, files: template.files, notes: template.notes },
        ...{ verdict, reasons, figures, ...found },
        alignment: registration && findings(registration),
        steps: result.steps,
        notes: result.notes,
        seconds: secondsSince(started),
      },
      {
        lines: [...notes, ...(figures ? [`Verdict: ${verdict}. ${summaryOf(figures)}`] : [])],
        warnings: [...doubts, ...warnings],
      },
    );
    const lack = whole ? 'It is segmented, but has no surfaces.' : 'It was not segmented.';
    const failure = result.failure && `${given.scan.path}: ${lack} ${result.failure}`;
    return { ...judgement, failure };
  },
});

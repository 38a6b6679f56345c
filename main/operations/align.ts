import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { Problem } from '../../core/problem.ts';
import { carryAll } from '../alignment/carry.ts';
import { describeView } from '../alignment/in-view.ts';
import { qcPage } from '../alignment/qc-page.ts';
import { register } from '../registration/register.ts';
import { carriedFiles, surfaceFiles, withOwnNames } from './align-files.ts';
import { carryFollowers, FOLLOWER_PORTS } from './align-followers.ts';
import { operation } from './operation.ts';
import { argument, requiredFlag } from './ports.ts';
import { COMMON_FIELDS, SETTING_FIELDS, steering, STEERING_PORTS } from './registration-options.ts';
import { errorsAfter, findings, judged, provenance } from './registration-report.ts';
import { secondsSince, verdictLines } from './registration-report.ts';

export const align = operation({
  id: 'align',
  title: 'Align',
  summary:
    "Lay a scan on a template, bring the template's mask and atlases to the scan, and write a page to check them by.",
  paper: 'Jung et al. (2021), NeuroImage 235:117997, section 2.4',
  inputs: {
    scan: argument('volume', 'A whole head or a stripped brain. It is the moving image.'),
    template: requiredFlag(
      'template',
      'A name in the library, or a folder with NMT v2 or another template. It is fixed.',
    ),
    ...FOLLOWER_PORTS,
    ...STEERING_PORTS,
  },
  outputs: { out: 'folder' },
  parameters: z.object({
    against: field(z.enum(['t1', 't2']).default('t1'), {
      label: 'Against',
      summary: "Which of the template's images to lay the scan on. Default: t1.",
    }),
    smoothLabels: field(z.number().min(0).max(10).default(0), {
      label: 'Smooth labels',
      summary: 'The radius of modal smoothing for the carried atlases.',
      unit: 'mm',
    }),
    skipSurfaces: field(z.boolean().default(false), {
      label: 'Skip surfaces',
      summary: "Do not write the surfaces of the atlases' regions.",
    }),
    ...SETTING_FIELDS,
    ...COMMON_FIELDS,
  }),
  async run(given, settings, context) {
    const started = performance.now();
    const [scan, template] = [given.scan.value, given.template.value];
    const fixed = settings.against === 't2' ? template.t2 : template.image;
    if (!fixed) {
      throw new Problem(
        `${given.template.path}: It has no T2.`,
        'Add one with T2w in its name, or leave out --against.',
      );
    }
    const { inputs, judges, warnings } = steering({ moving: scan, fixed }, given, settings);
    inputs.fixedMask ??= template.brainMask;
    const registration = register(inputs, settings, context);
    const { transform, assessment } = registration;
    const carried = carryAll(scan, template, registration, settings, context);
    const followers = await carryFollowers(given, transform, settings, context);
    const errors = errorsAfter(transform, judges);
    warnings.push(
      ...followers.warnings,
      ...new Set(template.labels.flatMap(({ notice }) => notice || [])),
    );

    const notes = [...template.notes, ...followers.notes];
    const page = qcPage({
      name: given.scan.name,
      ...{ scan, template, fixed, registration, carried, errors },
      notes: [...scan.warnings, ...warnings, ...notes],
    });
    return judged(
      withOwnNames([
        { name: '.', kind: 'transform', value: transform },
        ...carriedFiles(carried),
        ...(settings.skipSurfaces ? [] : surfaceFiles(carried)),
        ...followers.files,
        { name: 'qc.html', kind: 'text', value: page },
      ]),
      {
        ...provenance(given, settings),
        template: { name: template.name, files: template.files, notes: template.notes },
        ...findings(registration),
        brainMm3: carried.brainChange.afterMm3,
        brainInView: carried.brainChange.inView,
        landmarkErrors: errors,
        seconds: secondsSince(started),
      },
      {
        lines: [...notes, ...verdictLines(assessment, errors)],
        warnings: [...warnings, ...describeView(carried.brainChange)],
      },
      assessment,
    );
  },
});

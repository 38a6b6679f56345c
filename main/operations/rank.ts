import { z } from 'zod';
import { field } from '../../core/api/fields.ts';
import { Problem } from '../../core/problem.ts';
import { defaultMask, measureQuality } from '../../core/quality/measures.ts';
import { MEASURES } from '../../core/quality/names.ts';
import { inOrderOfMerit, type Criterion, type Scored } from '../../core/quality/ranking.ts';
import { presetsFor } from '../../core/transform/presets.ts';
import type { Registration, RegistrationSettings } from '../../core/transform/registration.ts';
import { toMoving, type Transform } from '../../core/transform/transform.ts';
import type { Volume } from '../../core/volume.ts';
import { comparableOn, liesOn, maskOn, remarksOnMask } from '../registration/on-grid.ts';
import { register } from '../registration/register.ts';
import { resampleVolume } from '../registration/resample.ts';
import { surveyImage } from '../registration/subject.ts';
import { operation } from './operation.ts';
import { argument, repeatedFlag } from './ports.ts';
import { rankingCsv, sideBySide } from './rank-tables.ts';
import { triesFrom } from './rank-tries.ts';
import { COMMON_FIELDS, steering, STEERING_PORTS } from './registration-options.ts';
import { errorsAfter, judged, provenance, secondsSince } from './registration-report.ts';

interface Entry extends Partial<Pick<Registration, 'found' | 'assessment'>> {
  name: string;
  settings?: RegistrationSettings;
  seconds?: number;
}

export const rank = operation({
  id: 'rank',
  title: 'Rank registrations',
  summary: "Try several settings, add other programs' results, score them all and keep the winner.",
  paper: 'Balan et al. (2024), MEBRAINS 1.0, try-N-select-winner',
  inputs: {
    moving: argument('volume', 'The image to move.'),
    fixed: argument('volume', 'The image to lay it on.'),
    warped: repeatedFlag('volume', 'An image that another program warped. Can be repeated.'),
    transform: repeatedFlag('transform', 'A transform from another run. Can be repeated.'),
    ...STEERING_PORTS,
  },
  outputs: { out: 'folder' },
  parameters: z.object({
    try: field(z.array(z.string()).default([]), {
      label: 'Try',
      summary:
        'A preset, settings such as "metric=mi,smoothing=1.5", or "none". Can be repeated. Default: the presets default, stiff, supple, mi and affine.',
    }),
    by: field(z.enum(['score', 'landmarks', ...MEASURES]).optional(), {
      label: 'Rank by',
      summary: 'What decides. Default: the mean score, or nmi if a try finds unlike contrasts.',
    }),
    ...COMMON_FIELDS,
  }),
  run(given, settings, context) {
    const started = performance.now();
    const [moving, fixed] = [given.moving.value, given.fixed.value];
    const { inputs, judges, warnings } = steering({ moving, fixed }, given, settings);
    const tries = triesFrom(settings.try, presetsFor(moving.grid, fixed.grid));
    if (tries.length + given.warped.length + given.transform.length === 0) {
      throw new Problem('There is nothing to rank.', 'Add --try, --warped or --transform.');
    }
    if (settings.by === 'landmarks' && !judges) {
      throw new Problem(
        'There are no landmarks to rank by.',
        'Give --moving-landmarks and --fixed-landmarks.',
      );
    }
    surveyImage(moving, 'moving image');
    surveyImage(fixed, 'fixed image');
    const mask = inputs.fixedMask ? maskOn(inputs.fixedMask, fixed, context) : defaultMask(fixed);
    if (given.fixedMask) warnings.push(...remarksOnMask(given.fixedMask, fixed));
    let by: Criterion | undefined = settings.by;
    let ranked: (Entry & Scored)[] = [];
    // Warps are large, so only the leader's are kept.
    const leader: { warped: Volume; transform: Transform | null } = {
      warped: fixed,
      transform: null,
    };

    function enter(entry: Entry, result: Volume | Transform): void {
      const transform = 'data' in result ? null : result;
      const warped =
        'data' in result
          ? comparableOn(result, fixed, `image ${entry.name}`, context)
          : resampleVolume(moving, toMoving(result), fixed, settings.interpolation, context);
      const scored = {
        ...entry,
        verdict: transform?.verdict,
        landmarkErrorMm: transform ? errorsAfter(transform, judges)?.meanMm : undefined,
        quality: measureQuality(warped, fixed, mask),
      };
      if (scored.verdict !== 'failed') by ??= entry.found?.sameContrast === false ? 'nmi' : 'score';
      ranked = inOrderOfMerit([...ranked, scored], by ?? 'score');
      if (ranked[0] === scored) Object.assign(leader, { warped, transform });
    }

    for (const each of tries) {
      const before = performance.now();
      const { transform, found, assessment } = register(inputs, each.settings, context);
      enter(
        {
          name: each.name,
          settings: each.settings,
          found,
          assessment,
          seconds: secondsSince(before),
        },
        transform,
      );
    }
    for (const { path, value } of given.transform) enter({ name: path }, value);
    for (const { path, value } of given.warped) {
      if (!liesOn(value, fixed))
        warnings.push(`${path}: It is not on the fixed grid, so it is interpolated once more.`);
      enter({ name: path }, value);
    }

    const [winner] = ranked;
    if (!leader.transform) {
      warnings.push(`${winner.name} wins but has no transform, so "apply" cannot use the folder.`);
    }
    const lines = [
      `${winner.name} wins by ${by ?? 'score'}. Scores run from 0 to 1, for identical images.`,
    ];
    return judged(
      [
        { name: '.', kind: 'transform', value: leader.transform },
        { name: 'warped.nii.gz', kind: 'volume', value: leader.warped },
        { name: 'ranking.csv', kind: 'text', value: rankingCsv(ranked) },
      ],
      {
        ...provenance(given, settings),
        by: by ?? 'score',
        winner: winner.name,
        candidates: ranked,
        seconds: secondsSince(started),
      },
      { lines, warnings, table: sideBySide(ranked) },
      winner.assessment ?? (winner.verdict && { verdict: winner.verdict, reasons: [] }),
    );
  },
});

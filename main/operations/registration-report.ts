import type { Report } from '../../core/api/operation.ts';
import { toRows } from '../../core/geometry/affine.ts';
import { describeErrors, landmarkErrors } from '../../core/quality/landmarks.ts';
import type { LandmarkErrors, NamedPair } from '../../core/quality/landmarks.ts';
import type { Assessment, Registration } from '../../core/transform/registration.ts';
import { pointMapper, toFixed, type Transform } from '../../core/transform/transform.ts';
import type { FolderFile } from '../files/output-kinds.ts';
import { VERSION } from '../installation.ts';
import type { Result } from './operation.ts';
import type { Named } from './ports.ts';

type Given = Named<unknown> | Named<unknown>[] | undefined;

export function errorsAfter(
  transform: Transform,
  judges?: NamedPair[],
): LandmarkErrors | undefined {
  return judges && landmarkErrors(judges, pointMapper(toFixed(transform)));
}

export function secondsSince(startedMs: number): number {
  return Math.round(performance.now() - startedMs) / 1000;
}

/** How a result was made: the start of every report.json. */
export function provenance(inputs: Record<string, Given>, settings: object): object {
  const paths = Object.entries(inputs).flatMap(([name, given]) => {
    if (!Array.isArray(given)) return given ? [[name, given.path]] : [];
    return given.length > 0 ? [[name, given.map(({ path }) => path)]] : [];
  });
  return { version: VERSION, inputs: Object.fromEntries(paths), settings };
}

export function findings({ transform, rigid, found, assessment }: Registration): object {
  return { found, assessment, affine: toRows(transform.affine), rigid: toRows(rigid) };
}

export function verdictLines(assessment: Assessment, errors?: LandmarkErrors): string[] {
  const { verdict, match, turnDegrees } = assessment;
  return [
    `Verdict: ${verdict}. The images match by ${match.toFixed(2)} of 1, after a turn of ${turnDegrees.toFixed(0)}°.`,
    ...(errors ? [describeErrors(errors)] : []),
  ];
}

/** Adds report.json to a folder. A doubtful verdict warns, and a failed one fails the command. */
export function judged(
  files: FolderFile[],
  record: object,
  report: Report,
  assessment?: Pick<Assessment, 'verdict' | 'reasons'>,
): Result<{ out: FolderFile[] }> {
  const reasons = assessment?.reasons.join(' ');
  const doubts = assessment?.verdict === 'doubtful' ? [`The result is doubtful. ${reasons}`] : [];
  const warnings = [...report.warnings, ...doubts];
  const data = { ...record, warnings };
  return {
    outputs: { out: [...files, { name: 'report.json', kind: 'json', value: data }] },
    data,
    report: { ...report, warnings },
    failure:
      assessment?.verdict === 'failed'
        ? `The registration failed, and its files are only for finding out why. ${reasons}`
        : undefined,
  };
}

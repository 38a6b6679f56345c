import type { Report } from '../../core/api/operation.ts';
import { writeCsv } from '../../core/formats/csv.ts';
import { MEASURE_NAMES, MEASURES } from '../../core/quality/names.ts';
import type { Scored } from '../../core/quality/ranking.ts';

type Row = Scored & { name: string; seconds?: number };

/** A column for each candidate, best first, as there are fewer of them than measures. */
export function sideBySide(ranked: readonly Row[]): Report['table'] {
  const row = (title: string, cell: (each: Row) => string | undefined): string[] => [
    title,
    ...ranked.map((each) => cell(each) ?? '-'),
  ];
  const rows = [
    row('Mean score', ({ quality }) => quality.score.toFixed(4)),
    row('Landmark error (mm)', ({ landmarkErrorMm }) => landmarkErrorMm?.toFixed(3)),
    row('Verdict', ({ verdict }) => verdict),
    row('Seconds', ({ seconds }) => seconds?.toFixed(1)),
    ...MEASURES.map((id) =>
      // These are scores, which have no units.
      row(MEASURE_NAMES[id].replace(/ \(.*/, ''), ({ quality }) =>
        quality.measures[id].score.toFixed(4),
      ),
    ),
  ];
  return {
    columns: ['', ...ranked.map(({ name }, n) => `${n + 1}. ${name}`)],
    rows: rows.filter((cells) => cells.slice(1).some((cell) => cell !== '-')),
  };
}

export function rankingCsv(ranked: readonly Row[]): string {
  const columns = ['rank', 'name', 'score', 'landmarkErrorMm', 'verdict', 'seconds'];
  return writeCsv(
    [...columns, ...MEASURES.flatMap((id) => [id, `${id}Score`])],
    ranked.map(({ name, quality, landmarkErrorMm, verdict, seconds }, n) => [
      ...[n + 1, name, quality.score, landmarkErrorMm, verdict, seconds],
      ...MEASURES.flatMap((id) => [quality.measures[id].value, quality.measures[id].score]),
    ]),
  );
}

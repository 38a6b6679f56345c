import { byteSize, counted } from '../wording.ts';
import type { HandEdits, LayerProvenance, SourceFile, WordedRecord, WordedStep } from './record.ts';

export const NO_FILES = {
  blank: 'Begun in Earbar, from no file.',
  unknown: 'Its source was not recorded.',
  operation: '',
  files: '',
};

export const NO_HASH = 'No SHA-256 was recorded';

function dayOf(time: number): string {
  return new Date(time).toLocaleDateString('en-GB', { dateStyle: 'medium' });
}

export function inputsText({ inputs }: WordedStep): string {
  if (!inputs) return 'Its inputs were not recorded';
  return inputs.length > 0
    ? `Using ${[...new Set(inputs.map(({ name }) => name))].join(', ')}`
    : '';
}

export function stampText({ author, time, version }: WordedStep): string {
  return [author, time && dayOf(time), version && `Earbar ${version}`].filter(Boolean).join(', ');
}

export function handText({ author, first, last, version }: HandEdits): string {
  const days = [...new Set([first, last].map(dayOf))].join(' to ');
  return [author, days, version && `Earbar ${version}`].filter(Boolean).join(', ');
}

function fileLine({ name, bytes, sha256 }: SourceFile): string {
  return sha256 ? `${name}, ${byteSize(bytes ?? 0)}, SHA-256 ${sha256}` : `${name}. ${NO_HASH}.`;
}

function recordLines({ origin, path, files, steps, handEdits }: WordedRecord): string[] {
  const stepLines = (step: WordedStep): string[] => {
    const notes = [step.settings.join(', '), inputsText(step), ...step.files.map(fileLine)];
    return [`${step.title} (${stampText(step)})`, ...notes.filter(Boolean).map((n) => `  ${n}`)];
  };
  return [
    NO_FILES[origin],
    path && `Read from ${path}`,
    ...files.map(fileLine),
    ...steps.flatMap(stepLines),
    ...handEdits.map((each) => `${each.tool}: ${counted(each.edits, 'edit')} (${handText(each)})`),
  ].flatMap((line) => (line ? `  ${line}` : []));
}

/** For a terminal. */
export function provenanceLines({ layers, methods, references }: LayerProvenance): string[] {
  return [
    ...layers.flatMap((record, n) => [
      n === 0 ? record.name : `Made from ${record.name}`,
      ...recordLines(record),
    ]),
    `Methods: ${methods}`,
    ...references.map((reference) => `  ${reference}`),
  ];
}

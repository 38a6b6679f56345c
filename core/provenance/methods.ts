import { MERGE_OPERATION } from '../merging/record.ts';
import { counted } from '../wording.ts';
import { keyOf, type Methods, type WordedRecord, type WordedStep } from './record.ts';
import { referencesFor } from './references.ts';

const [MOST_FILES_NAMED, MOST_STEPS_TOLD] = [3, 12];
const LIST = new Intl.ListFormat('en-GB');
const together = (items: Iterable<string>): string => LIST.format(new Set(items));
const quoted = ({ name }: { name: string }): string => `“${name}”`;

function filesPhrase({ files }: Pick<WordedRecord, 'files'>): string {
  if (files.length > MOST_FILES_NAMED) return counted(files.length, 'file');
  return together(files.map(({ name }) => name));
}

function stepPhrase(step: WordedStep): string {
  const { title, settings, citations, inputs, files } = step;
  const used = [...(inputs ?? []).map(quoted), ...(files.length > 0 ? [filesPhrase(step)] : [])];
  const notes = [
    used.length > 0 && `using ${together(used)}`,
    settings.join(', '),
    citations.length > 0 && `after ${together(citations)}`,
  ].filter(Boolean);
  return notes.length > 0 ? `${title} (${notes.join('; ')})` : title;
}

const repeated = (phrase: string, times: number): string =>
  times > 1 ? `${phrase} ${counted(times, 'time')}` : phrase;

/** Each operation once, with all its inputs and the settings that it always had. */
function summaryPhrase(steps: readonly WordedStep[]): string {
  const phrases = [...new Set(steps.map(({ title }) => title))].map((title) => {
    const alike = steps.filter((step) => step.title === title);
    const settings = alike[0].settings.filter((text) =>
      alike.every((step) => step.settings.includes(text)),
    );
    const inputs = alike.flatMap((step) => step.inputs ?? []);
    const files = alike.flatMap((step) => step.files);
    return repeated(stepPhrase({ ...alike[0], settings, inputs, files }), alike.length);
  });
  return together(phrases);
}

/** Steps that are alike and follow each other are told once. Months of work are summed up. */
function stepsPhrase(steps: readonly WordedStep[]): string {
  const runs: { phrase: string; times: number }[] = [];
  for (const phrase of steps.map(stepPhrase)) {
    const last = runs.at(-1);
    if (last?.phrase === phrase) last.times++;
    else runs.push({ phrase, times: 1 });
    if (runs.length > MOST_STEPS_TOLD) return summaryPhrase(steps);
  }
  return runs.map(({ phrase, times }) => repeated(phrase, times)).join(', then ');
}

function opening(record: WordedRecord): string {
  const { origin, files, steps } = record;
  if (origin === 'blank') return `${quoted(record)} was begun in Earbar, from no file.`;
  if (origin === 'unknown') return `The source of ${quoted(record)} was not recorded.`;
  if (origin === 'files') return `${quoted(record)} was read from ${filesPhrase(record)}.`;
  const from = files.length > 0 ? ` from ${filesPhrase(record)}` : '';
  return `${quoted(record)} was made${from} by ${stepsPhrase(steps)}.`;
}

function sentencesOn(record: WordedRecord): string[] {
  const { origin, steps, handEdits } = record;
  const sentences = [opening(record)];
  if (origin !== 'operation' && steps.length > 0)
    sentences.push(`It was changed by ${stepsPhrase(steps)}.`);
  if (handEdits.length > 0) {
    const edits = handEdits.reduce((sum, each) => sum + each.edits, 0);
    const curators = counted(new Set(handEdits.map(({ author }) => author)).size, 'curator');
    const tools = [...new Set(handEdits.map(({ tool }) => tool.toLowerCase()))].join(', ');
    const besides = steps.some(({ operation }) => operation === MERGE_OPERATION)
      ? 'Besides what was merged, '
      : '';
    sentences.push(
      `${besides}${curators} made ${counted(edits, 'edit')} to it by hand (${tools}).`,
    );
  }
  return sentences;
}

/** Each record once, and after those that it was made from. */
function inputsFirst(records: readonly WordedRecord[]): WordedRecord[] {
  const waiting = new Map(records.toReversed().map((record) => [keyOf(record), record]));
  const visit = (key: string): WordedRecord[] => {
    const record = waiting.get(key);
    if (!record) return [];
    waiting.delete(key);
    const inputs = record.steps.flatMap((step) => step.inputs ?? []);
    return [...inputs.map(keyOf).flatMap(visit), record];
  };
  return records.map(keyOf).flatMap(visit);
}

/** A paragraph for a paper. It names no person and no path. Of two records of a layer, the first counts. */
export function methodsOf(records: readonly WordedRecord[]): Methods {
  const ordered = inputsFirst(records);
  const steps = ordered.flatMap((record) => record.steps);
  const versions = together(steps.map(({ version }) => version).filter(Boolean));
  const program = versions ? [`The operations ran in Earbar ${versions}.`] : [];
  const byHand = ordered.flatMap(({ handEdits }) => handEdits.map(({ version }) => version));
  if (byHand.length > 0 && byHand.every(Boolean))
    program.push(`The edits by hand were made in Earbar ${together(byHand)}.`);
  else if (byHand.length > 0 && !versions) program.push('The edits were made in Earbar.');
  return {
    methods: [...ordered.flatMap(sentencesOn), ...program].join(' '),
    references: referencesFor(steps.flatMap(({ citations }) => citations)),
  };
}

/** The paragraph with its references, ready to paste. */
export function methodsText({ methods, references }: Methods): string {
  return [methods, ...references].join('\n\n');
}

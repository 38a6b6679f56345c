import { describeFields } from '../../core/api/fields.ts';
import type { Field } from '../../core/api/operation.ts';
import { MERGE_OPERATION } from '../../core/merging/record.ts';
import { RULE_FIELDS } from '../../core/curation/fields.ts';
import type { Step, WordedStep } from '../../core/provenance/record.ts';
import { citationsIn } from '../../core/provenance/references.ts';
import { listed, rounded } from '../../core/wording.ts';
import { OPERATIONS } from '../operations/index.ts';
import { FOREIGN_ALIGNMENT } from './steps.ts';

/** Steps whose commands have other names, or none. */
const TITLES = new Map([
  ['align', 'Registration'],
  [FOREIGN_ALIGNMENT, "Another program's registration"],
  ['apply', 'Resampling'],
  ['jacobian', 'Jacobian'],
  // Their own titles quote a file or a version, which may be named after a person.
  [MERGE_OPERATION, 'Merging with another copy'],
  ['project.restore', 'Restoring from an earlier version'],
]);

const described = new Map<string, Field[]>();

function fieldsOf(id: string): Field[] {
  const operation = OPERATIONS.find((each) => each.id === id);
  if (operation && !described.has(id)) described.set(id, describeFields(operation.parameters));
  return described.get(id) ?? [];
}

/** Nothing for what is off or empty, or has no bearing on the choices that were made. */
function settingOf(name: string, { operation, parameters }: Step): string | [] {
  const [value, field] = [parameters[name], fieldsOf(operation).find((f) => f.name === name)];
  const [other, ...wanted] = field?.onlyWith ?? [];
  if (other && !wanted.some((each) => each === parameters[other])) return [];
  const words = field?.label ?? name.replace(/Mm$/, '').replace(/[A-Z]/g, ' $&').toLowerCase();
  const label = words.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
  const unit = field?.unit ?? (name.endsWith('Mm') ? 'mm' : '');
  if (name in RULE_FIELDS && value === field?.fallback) return [];
  if (value === true) return label;
  if (typeof value === 'number') return `${label} ${rounded(value, 6)} ${unit}`.trim();
  if (typeof value === 'string') return value ? `${label} ${value}` : [];
  if (!Array.isArray(value) || value.length === 0) return [];
  const items = value.flatMap((item) => (typeof item === 'object' ? [] : String(item)));
  return items.length > 0 ? `${label} ${listed(items)}` : `${label} (${value.length})`;
}

export function wordStep(step: Step): WordedStep {
  const operation = OPERATIONS.find(({ id }) => id === step.operation);
  // What a merge records is for the next merge to read.
  const told = step.operation.startsWith('project.')
    ? { ...step, parameters: {}, files: [] }
    : step;
  return {
    ...told,
    title: TITLES.get(step.operation) ?? operation?.title ?? step.title,
    settings: Object.keys(told.parameters).flatMap((name) => settingOf(name, told)),
    citations: citationsIn(operation?.paper ?? ''),
  };
}

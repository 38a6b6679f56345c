/** One parameter of an operation, as forms, help texts and the manual show it. */
export interface Field {
  name: string;
  label: string;
  summary: string;
  type: 'number' | 'boolean' | 'choice' | 'text' | 'texts' | 'ids' | 'point';
  unit: string;
  /** What an empty list or text stands for. */
  whenEmpty: string;
  choices: string[];
  required: boolean;
  /** The value used when none is given. */
  fallback?: string | number | boolean | number[];
  /** The value that a form starts with. */
  initial?: string | number | boolean | number[];
  /** Rarely needed, so a form folds it away. */
  advanced: boolean;
}

export interface OperationInfo {
  id: string;
  title: string;
  summary: string;
  paper: string;
  /** It changes its input, so its result is previewed before it is applied. */
  edits: boolean;
  /** One layer is all that it needs, so a form of its fields can run it. */
  onLayer: boolean;
  fields: Field[];
}

/** What an operation tells the user. */
export interface Report {
  lines: string[];
  warnings: string[];
  table?: { columns: string[]; rows: (string | number)[][] };
  /** Parameters that would probably serve better. */
  suggestion?: { text: string; parameters: Record<string, number> };
  /** Labels that the result harms, which the user may want to protect. */
  harmed?: { id: number; text: string }[];
}

/** A cell of a report's table that is aligned to the right. */
export function isNumeric(cell: string | number | undefined): boolean {
  return /^-?[\d.]+$/.test(String(cell));
}

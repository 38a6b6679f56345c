import { Problem } from '../../problem.ts';
import { describeForeign } from '../foreign.ts';
import { decodeText, undecodableLine } from '../text.ts';
import type { LabelEntry } from './entries.ts';
import { readItksnapTable } from './itksnap.ts';
import { readKeyTable } from './keys.ts';

export function readLabelTable(bytes: Uint8Array): LabelEntry[] {
  const text = decodeText(bytes);
  if (!text || text.includes('\0') || /^(version https:|\s*<)/.test(text)) {
    throw describeForeign(bytes, 'a label table');
  }
  const line = undecodableLine(bytes);
  if (line > 0) {
    throw new Problem(
      `Line ${line} has letters in an unknown encoding.`,
      'Save the table as UTF-8.',
    );
  }
  const entries = readItksnapTable(text) ?? readKeyTable(text);
  if (!entries?.length) {
    throw new Problem(
      'It holds no label table that Earbar can be sure of.',
      'Use a CHARM or SARM key, an ITK-SNAP table, or a CSV with "id" and "name" headings.',
    );
  }
  const names = new Map<number, string | undefined>();
  for (const { id, name } of entries) {
    if (names.has(id) && names.get(id) !== name) {
      throw new Problem(
        `Id ${id} is both "${names.get(id)}" and "${name}".`,
        'Keep one of the two rows.',
      );
    }
    names.set(id, name);
  }
  return entries;
}

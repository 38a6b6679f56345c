import type { Side } from '../../labels/mirror.ts';
import { sideIn, STRUCTURE } from '../../mesh/stored.ts';
import { Problem } from '../../problem.ts';
import { describeForeign } from '../foreign.ts';
import { decodeText } from '../text.ts';
import { childrenOf } from '../xml.ts';
import { rootOf } from './gifti-document.ts';

/** A file that a .spec names, by its path from the .spec's folder. */
export interface SpecEntry {
  file: string;
  isSurface: boolean;
  side?: Side;
  /** SUMA's word for its state. */
  stateName?: string;
}

export interface Spec {
  format: 'SUMA' | 'Workbench';
  entries: SpecEntry[];
}

function workbenchEntries(bytes: Uint8Array): SpecEntry[] {
  return childrenOf(rootOf(bytes), 'DataFile').map(({ attributes, text }) => ({
    file: text.trim(),
    isSurface: attributes.DataFileType === 'SURFACE',
    side: sideIn([[STRUCTURE, attributes.Structure ?? '']]),
  }));
}

const SUMA_NAMES = [
  'SurfaceName',
  'FreeSurferSurface',
  'InventorSurface',
  'CoordFile',
  'SureFitCoord',
];
const SUMA_SIDES: Record<string, Side | undefined> = { L: 'left', R: 'right' };

function sumaEntries(blocks: readonly string[]): SpecEntry[] {
  return blocks.map((block, n) => {
    const lines = [...block.matchAll(/^[ \t]*(\w+)[ \t]*=(.*)$/gm)];
    const fields = new Map(lines.map(([, key, value]) => [key, value.replace(/\s#.*/, '').trim()]));
    const file = SUMA_NAMES.map((key) => fields.get(key)).find(Boolean);
    if (!file) throw new Problem(`Its surface ${n + 1} names no file.`, 'Add its SurfaceName.');
    const side = SUMA_SIDES[fields.get('Hemisphere')?.[0] ?? ''];
    return { file, isSurface: true, side, stateName: fields.get('SurfaceState') };
  });
}

export function parseSpec(bytes: Uint8Array): Spec {
  const text = decodeText(bytes);
  if (text.includes('<CaretSpecFile'))
    return { format: 'Workbench', entries: workbenchEntries(bytes) };
  const blocks = text.split(/^[ \t]*NewSurface\b/m).slice(1);
  if (blocks.length > 0) return { format: 'SUMA', entries: sumaEntries(blocks) };
  throw describeForeign(bytes, 'a SUMA or Workbench .spec file');
}

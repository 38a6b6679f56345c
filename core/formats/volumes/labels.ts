import { labelTableSchema, type LabelTable } from '../../labels/table.ts';
import type { Extension, Volume } from '../../volume.ts';
import { readAfniExtension, writeAfniExtension } from '../tables/afni.ts';

/** What Earbar keeps of labels in a format that has no place for a hierarchy. */
export interface OwnLabels extends LabelTable {
  space: string;
}

export function ownLabelsOf({ extensions }: Volume): OwnLabels | null {
  const { own, entries, levels, space } = readAfniExtension(extensions);
  return own ? { ...labelTableSchema.parse({ levels, labels: entries }), space } : null;
}

export function parseOwnLabels(json = ''): OwnLabels | null {
  try {
    const held = JSON.parse(json) as { space?: unknown };
    const space = typeof held.space === 'string' ? held.space : '';
    return { ...labelTableSchema.parse(held), space };
  } catch {
    return null;
  }
}

/** In memory, every format's labels are where NIfTI's are. */
export function labelExtensions(held: OwnLabels | null): Extension[] {
  return held ? [writeAfniExtension({ levels: held.levels, labels: held.labels }, held.space)] : [];
}

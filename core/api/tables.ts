import { z } from 'zod';
import { TABLE_FORMAT_NAMES } from '../formats/tables/entries.ts';
import type { Responses } from './contract.ts';

const path = z.string().min(1);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

export const TABLE_REQUESTS = {
  /** Whether all the files are label tables, by their content. */
  areTables: z.object({ paths: z.array(path), uploads: z.array(z.object({ name: path, bytes })) }),
  exportLabelTable: z.object({
    layer: z.number().int(),
    path,
    format: z.enum(TABLE_FORMAT_NAMES),
    replace: z.boolean(),
  }),
};

export interface TableResponses {
  areTables: boolean;
  exportLabelTable: Responses['exportLayer'];
}

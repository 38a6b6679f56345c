import { z } from 'zod';

const line = z.string().trim().max(500).default('');

/** What the user says of a release. What is empty is left out of it. */
export const detailsSchema = z.object({
  name: line,
  version: line,
  template: line,
  /** Where the template is published. */
  templateUrl: line,
  authors: z.array(z.string().trim().max(500)).max(500).default([]),
  licence: line,
});
export type Details = z.infer<typeof detailsSchema>;

/** AFNI gives these to any scan, so they name no template. */
const NO_TEMPLATES = ['ORIG', 'ACPC', 'TLRC'];

/** The template that a layer's header names, if it does. */
export function statedTemplate({ header: { space } }: { header: { space: string } }): string {
  return NO_TEMPLATES.includes(space) ? '' : space;
}

import { z } from 'zod';
import { Problem } from '../problem.ts';
import { descriptionSchema, isT1, requireSingleRoles, withPaths } from './roles.ts';
import type { Description } from './roles.ts';

/** Not "template.json", which BIDS tools take for the sidecar of template.nii.gz. */
export const TEMPLATE_MANIFEST = 'earbar-template.json';
const VERSION = 1;

export function writeTemplateManifest(description: Description): string {
  return `${JSON.stringify({ earbarTemplate: VERSION, ...description }, null, 2)}\n`;
}

function within(path: string): string {
  const plain = path.replaceAll('\\', '/');
  if (!/^(\/|[a-z]:)/i.test(plain) && !plain.split('/').includes('..')) return plain;
  throw new Problem(`It names ${path}, outside its folder.`, 'Give paths below the folder.');
}

function parsed<T>(schema: z.ZodType<T>, text: string): T {
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    const cause = issue ? `At ${issue.path.join('.')}: ${issue.message}.` : 'It is not JSON.';
    throw new Problem(cause, 'Correct it, or remove it.');
  }
}

export function readTemplateManifest(text: string): Description {
  if (parsed(z.object({ earbarTemplate: z.int() }), text).earbarTemplate > VERSION)
    throw new Problem('A newer Earbar wrote it.', 'Update Earbar.');
  const { files, ...rest } = parsed(descriptionSchema, text);
  if (!files.some(isT1)) throw new Problem('It names no T1.', 'Give a file the role t1 or brain.');
  requireSingleRoles(files);
  return { ...rest, files: withPaths(files, within) };
}

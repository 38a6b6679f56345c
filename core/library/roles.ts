import { z } from 'zod';
import { Problem } from '../problem.ts';
import { listed } from '../wording.ts';

/** What a template's file can be, with its title. */
export const ROLE_TITLES = {
  t1: 'T1 head',
  brain: 'Stripped T1',
  t2: 'T2',
  mask: 'Brain mask',
  tissue: 'Tissue classes',
  csf: 'CSF prior',
  grey: 'Grey matter prior',
  white: 'White matter prior',
  atlas: 'Atlas',
  region: 'Other mask',
  map: 'Other probability map',
  surface: 'Surface',
  landmarks: 'Landmarks',
  other: 'Other volume',
};
export type Role = keyof typeof ROLE_TITLES;
export const ROLES = Object.keys(ROLE_TITLES) as Role[];

export const TISSUES = ['csf', 'grey', 'white'] as const;
export type Tissue = (typeof TISSUES)[number];

export const isRepeatable = (role: Role): boolean =>
  ['atlas', 'region', 'map', 'surface', 'other'].includes(role);
export const isT1 = ({ role }: { role: Role }): boolean => role === 't1' || role === 'brain';

const path = z.string().min(1);
export const templateFileSchema = z.strictObject({
  role: z.enum(ROLES),
  file: path,
  /** What outputs are called after. Without it, the file's name tells. */
  name: z.string().min(1).optional(),
  table: path.optional(),
  /** Of tissue classes: the ids that make up each tissue. */
  classes: z.partialRecord(z.enum(TISSUES), z.array(z.int().positive())).optional(),
});
export type TemplateFile = z.infer<typeof templateFileSchema>;

/** What a project keeps of a file's role. */
export const partSchema = templateFileSchema
  .pick({ classes: true })
  .extend({ kind: z.enum(['atlas', 'tissue']).optional(), tissue: z.enum(TISSUES).optional() });

export const FACT_TITLES = {
  space: 'Space',
  origin: 'Origin',
  citation: 'Citation',
  terms: 'Terms',
};
export type Facts = Record<keyof typeof FACT_TITLES, string>;
export const FACTS = Object.keys(FACT_TITLES) as (keyof Facts)[];
export const UNKNOWN = 'unknown';

/** The first that states a fact gives it. */
export function factsOf(...sources: (Partial<Facts> | undefined)[]): Facts {
  const stated = (fact: keyof Facts): string =>
    sources.map((each) => each?.[fact]?.trim()).find(Boolean) ?? UNKNOWN;
  return Object.fromEntries(FACTS.map((fact) => [fact, stated(fact)])) as Facts;
}

const text = z.string().max(4000).optional();
/** What a manifest, a form or flags say of a template. */
export const descriptionSchema = z.object({
  name: text,
  space: text,
  origin: text,
  citation: text,
  terms: text,
  files: z.array(templateFileSchema).max(1000).default([]),
});
export type Description = z.infer<typeof descriptionSchema>;

export function fileOf(files: readonly TemplateFile[], role: Role): string | undefined {
  return files.find((each) => each.role === role)?.file;
}

export function requireSingleRoles(files: readonly TemplateFile[]): void {
  for (const role of ROLES.filter((each) => !isRepeatable(each))) {
    const same = files.filter((each) => each.role === role).map(({ file }) => file);
    if (same.length > 1)
      throw new Problem(`${listed(same)} each have the role "${ROLE_TITLES[role]}".`, 'Keep one.');
  }
}

/** The given files take the place of found ones that have their path, or a role that only one can have. */
export function overriding(found: TemplateFile[], given: TemplateFile[]): TemplateFile[] {
  const yields = ({ file, role }: TemplateFile): boolean =>
    given.some((each) => each.file === file || (each.role === role && !isRepeatable(role)));
  return [...found.filter((each) => !yields(each)), ...given];
}

export function withPaths(files: TemplateFile[], change: (path: string) => string): TemplateFile[] {
  return files.map((each) => ({
    ...each,
    file: change(each.file),
    ...(each.table && { table: change(each.table) }),
  }));
}

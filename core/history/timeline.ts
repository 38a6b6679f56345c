import { z } from 'zod';

export const versionNameSchema = z
  .string()
  .trim()
  .max(100, 'Use at most 100 characters.')
  .regex(/\D/, 'Put a letter in it, as a number stands for a step.');

/** A step that has been given a name. */
export interface Version {
  name: string;
  revision: number;
  time: number;
  author: string;
}

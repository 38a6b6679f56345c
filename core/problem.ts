/** A failure the user can act on. Its message names the thing, the cause and the remedy. */
export class Problem extends Error {
  override name = 'Problem';

  constructor(cause: string, remedy = '') {
    super(`${cause} ${remedy}`.trim());
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The same failure, with the file or layer it concerns in front. */
export function about(subject: string, error: unknown): Problem {
  const message = messageOf(error);
  const named = message.startsWith(`${subject}: `) ? message : `${subject}: ${message}`;
  return Object.assign(new Problem(named), { cause: error });
}

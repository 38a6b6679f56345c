import { z } from 'zod';
import { describeForeign } from '../formats/foreign.ts';
import { decodeText } from '../formats/text.ts';
import { Problem } from '../problem.ts';
import { MOST_LETTERS, remarksSchema } from './remark.ts';

export const REPLY_EXTENSION = '.earbar-reply';
export const MOST_REPLY_BYTES = 10_000_000;

const FORMAT = 1;
const AGAIN = 'Ask for it to be saved and sent again, as an attachment.';

const replySchema = z.object({
  /** Shared by all copies of the project. */
  identity: z.string().max(100),
  /** The project's name, for people. */
  project: z.string().max(MOST_LETTERS.name),
  /** The version that was reviewed. */
  revision: z.number().int().min(0),
  events: remarksSchema,
});
export type Reply = z.infer<typeof replySchema>;

/** Some mail programs add an ending of their own. */
export function isReplyPath(path: string): boolean {
  return /\.earbar-reply(\.json|\.txt)?$/i.test(path);
}

export function writeReply(reply: Reply): string {
  const project = reply.project.slice(0, MOST_LETTERS.name);
  return `${JSON.stringify({ earbarReply: FORMAT, ...reply, project })}\n`;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Problem('The reply is cut off or damaged.', AGAIN);
  }
}

/** It is taken whole or not at all. */
export function readReply(bytes: Uint8Array): Reply {
  const text = decodeText(bytes);
  if (!text.includes('"earbarReply"') || text.trimStart().startsWith('<')) {
    if (bytes.length === 0) throw describeForeign(bytes, 'a reply');
    throw new Problem(
      'It is not a reply.',
      `Give the ${REPLY_EXTENSION} file that "Save reply" in the review file makes.`,
    );
  }
  const json = parsed(text);
  const format = z.object({ earbarReply: z.number() }).safeParse(json).data?.earbarReply;
  if (format !== undefined && format > FORMAT) {
    throw new Problem(
      `It has reply format ${format}, and this Earbar reads up to ${FORMAT}.`,
      'Update Earbar.',
    );
  }
  const { data, error } = replySchema.safeParse(json);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new Problem(
    `The reply is damaged at ${path.join('.') || 'its start'} (${message}).`,
    AGAIN,
  );
}

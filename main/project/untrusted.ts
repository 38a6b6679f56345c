import { createHash } from 'node:crypto';
import { createInflateRaw, inflateRawSync } from 'node:zlib';
import type { z } from 'zod';
import { Problem } from '../../core/problem.ts';
import { damage } from '../../core/project/damage.ts';
import { byteSize } from '../../core/wording.ts';
import { BEST_COMPRESSION } from '../files/bytes.ts';
import { codeOf } from '../files/errors.ts';
import type { Frame } from './packing.ts';

// A project may come from anyone. `what` starts a sentence, as "The description of layer 3" does.

function flawIn({ issues: [{ path, message }] }: z.ZodError): string {
  return [path.join('.'), message].filter(Boolean).join(': ').slice(0, 120);
}

/** Keeps out of a project what would be taken for damage when it is read again. */
export function requireStorable(schema: z.ZodType, value: unknown, what: string): void {
  const { error } = schema.safeParse(value);
  if (error) throw new Problem(`${what}: A project cannot hold it (${flawIn(error)}).`);
}

export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  what: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw damage(`${what} is damaged (${flawIn(result.error)}).`);
}

export function checkedJson<Schema extends z.ZodType>(
  schema: Schema,
  json: string,
  what: string,
): z.output<Schema> {
  try {
    return checked(schema, JSON.parse(json), what);
  } catch (error) {
    // A range error is a stack that endless nesting has filled.
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    throw damage(`${what} is damaged (it is no JSON).`);
  }
}

/** Stops as soon as there is more than there can be. */
export function inflateAtMost(
  deflated: Uint8Array,
  mostBytes: number,
  what: string,
  chunkSize?: number,
): Buffer {
  try {
    return inflateRawSync(deflated, { maxOutputLength: Math.max(1, mostBytes), chunkSize });
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE')
      throw damage(`${what} holds more than the ${byteSize(mostBytes)} that it can.`);
    throw /^(Z_|ERR_INVALID_ARG_TYPE)/.test(codeOf(error)) ? damage(`${what} is damaged.`) : error;
  }
}

/** Whether so few bytes could inflate to so many, which is asked before memory is taken for them. */
export function couldHold({ deflated, size }: Frame): boolean {
  return deflated instanceof Uint8Array && size <= BEST_COMPRESSION * deflated.length;
}

const ARRAY = 'A stored image or mesh';
const altered = (what: string): Problem => damage(`${what} is not what was stored.`);

export function inflateFrame({ hash, deflated, size }: Frame, what = ARRAY): Uint8Array {
  // With room for all of it, no pieces are left to be joined.
  const bytes = inflateAtMost(deflated, size, what, Math.max(size + 1, 1 << 14));
  if (bytes.length === size && createHash('sha256').update(bytes).digest('hex') === hash)
    return bytes;
  throw altered(what);
}

/**
 * The same off the main thread, which hashes one piece while the next is inflated. The last part
 * comes only if the whole is sound.
 */
export async function* inflateFrameAside(
  frame: Frame,
  what: string,
  partBytes: number,
): AsyncGenerator<Uint8Array, undefined> {
  const hash = createHash('sha256');
  const pieces = createInflateRaw({ chunkSize: 1 << 22, readableHighWaterMark: 1 << 24 } as object);
  let [filled, left] = [0, frame.size];
  // A Node buffer would spell out all its bytes as JSON on its way to a browser.
  let part = new Uint8Array(Math.min(partBytes, left));
  try {
    for await (const piece of pieces.end(frame.deflated) as AsyncIterable<Buffer>) {
      if (piece.length > left) throw altered(what);
      hash.update(piece);
      for (let at = 0; at < piece.length;) {
        if (filled === part.length) {
          yield part;
          [part, filled] = [new Uint8Array(Math.min(partBytes, left)), 0];
        }
        const copied = piece.copy(part, filled, at);
        [at, filled, left] = [at + copied, filled + copied, left - copied];
      }
    }
  } catch (error) {
    throw codeOf(error).startsWith('Z_') ? altered(what) : error;
  }
  if (left > 0 || hash.digest('hex') !== frame.hash) throw altered(what);
  yield part;
}

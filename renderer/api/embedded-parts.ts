import { unpackMessage } from '../../core/api/wire.ts';
import { Problem } from '../../core/problem.ts';
import { partId } from '../../core/review-file/about.ts';

type Key = (string | number)[];

export const hasPart = (...key: Key): boolean => !!document.getElementById(partId(...key));

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let n = 0; n < bytes.length; n++) bytes[n] = letters.charCodeAt(n);
  return bytes;
}

/** A part is inflated only when it is asked for. Its checksum catches any damage on the way. */
export async function readPart<Value>(...key: Key): Promise<Value> {
  if (typeof DecompressionStream === 'undefined')
    throw new Problem('This browser is too old for a review file.', 'Open it in a current one.');
  try {
    const bytes = fromBase64(document.getElementById(partId(...key))?.textContent ?? '');
    const stream = new ReadableStream<BufferSource>({
      start: (controller) => (controller.enqueue(bytes), controller.close()),
    }).pipeThrough(new DecompressionStream('deflate'));
    return unpackMessage(new Uint8Array(await new Response(stream).arrayBuffer())) as Value;
  } catch {
    throw new Problem(
      'This review file is cut off or damaged.',
      'Ask its sender to send it again.',
    );
  }
}

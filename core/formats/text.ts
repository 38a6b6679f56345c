export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

function sniffUtf16(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] && bytes[1] === 0 && bytes[2] && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0 && bytes[3]) return 'utf-16be';
  return null;
}

/**
 * The first line, from 1, that is not UTF-8 in a file that is not Windows-1252 either; else 0.
 * Western text has its accents singly, and other code pages and UTF-8 have them in clusters.
 */
export function undecodableLine(bytes: Uint8Array): number {
  if (sniffUtf16(bytes)) return 0;
  const lines = new TextDecoder().decode(bytes).split(/\r\n?|\n/);
  const damaged = lines.findIndex((line) => line.includes('\ufffd'));
  if (damaged < 0 || isUtf8(bytes)) return 0;
  const clustered = bytes.some(
    (byte, n) => byte & bytes[n + 1] & bytes[n + 2] & bytes[n + 3] & 0x80,
  );
  const partlyUtf8 = lines.some((line) => /[^\p{ASCII}\ufffd]/u.test(line));
  return clustered || partlyUtf8 ? damaged + 1 : 0;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Decodes UTF-8, UTF-16, Windows-1252 or Mac Roman text, with or without a mark, and unifies line ends. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(sniffUtf16(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Excel's "CSV (Macintosh)" ends its lines with CR alone.
    const isMac = bytes.includes(13) && !bytes.includes(10);
    text = new TextDecoder(isMac ? 'macintosh' : 'windows-1252').decode(bytes);
  }
  return text.replace(/\r\n?/g, '\n');
}

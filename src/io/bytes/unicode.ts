/** UTF-16, as PowerShell and Notepad can save it, shows by its byte-order mark or the zero half of an ASCII letter. */
export function unicodeEncoding([a, b]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : 'utf-8';
}

/** Text that starts with ASCII, without its byte-order mark. */
export const decodeUnicode = (bytes: Uint8Array): string => new TextDecoder(unicodeEncoding(bytes)).decode(bytes);

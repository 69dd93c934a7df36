// Downloads and the clipboard. Nothing leaves the device.
import type { Context } from '../state.js';
import { h } from '../ui/dom.js';

/** Long enough for the browser to have read the file, also after asking where to put it. */
const REVOKE_MS = 60_000;

export function download(name: string, type: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h('a', { href, download: name }).click();
  setTimeout(URL.revokeObjectURL, REVOKE_MS, href);
}

export async function copy({ host, set, t }: Context, text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page on plain HTTP, as on many hospital networks, has no Clipboard API.
    const field = h('textarea', { readonly: true, 'aria-label': t('Text to copy') }, text);
    host.shadowRoot!.append(field);
    field.select();
    const isCopied = document.execCommand('copy');
    field.remove();
    if (!isCopied) throw new Error(`The browser would not copy this: ${text}`);
  }
  set({ hint: { text: t('Copied') } });
}

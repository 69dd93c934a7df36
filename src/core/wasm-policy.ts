/** Where the script is not in the cache, a stalled network must not hold up the worker. */
const PATIENCE_MS = 2000;

/** Whether a Content-Security-Policy header, which may list several policies, lets WebAssembly be compiled. */
export function allowsWasm(header: string): boolean {
  return header.split(',').every((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim().toLowerCase().split(/\s+/));
    const named = (name: string): string[] | undefined => directives.find(([first]) => first === name);
    const sources = named('script-src') ?? named('default-src');
    return !sources || sources.includes("'wasm-unsafe-eval'") || sources.includes("'unsafe-eval'");
  });
}

async function readPolicy(): Promise<boolean> {
  if (!globalThis.location?.protocol.startsWith('http')) return true;
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(location.href, { cache: 'force-cache', signal }).catch(() => undefined);
  const names = ['content-security-policy', 'content-security-policy-report-only'];
  return names.every((name) => allowsWasm(response?.headers.get(name) ?? ''));
}

let answer: Promise<boolean> | undefined;

/**
 * Just trying would send the site a violation report for each worker. A worker's policy is the one that came with its
 * script, so that is read again from the browser's cache.
 */
export const mayCompileWasm = (): Promise<boolean> => (answer ??= readPolicy());

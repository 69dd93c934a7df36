import { nodeThreads } from '../../core/node.js';
import { clean, network, reasonOf } from '../errors.js';
import { fetchDefaults } from './fetch-defaults.js';

export type HeaderList = [string, string][];

const MAX_REDIRECTS = 10;

/** A URL for messages: without its query or password, which may be secrets. */
export function displayUrl(address: string): string {
  const { protocol, host, pathname } = new URL(address);
  return host ? `${protocol}//${host}${pathname}` : `The ${protocol} URL`;
}

function explainFailure(url: string, error: unknown): Error {
  const page = globalThis.location;
  if (nodeThreads() || !page)
    return network(displayUrl(url), `cannot be reached (${reasonOf((error as Error).cause ?? error)})`);
  if (!navigator.onLine) return network(displayUrl(url), 'cannot be reached: this device is offline');
  if (page.origin.startsWith('https:') && url.startsWith('http:')) {
    return network(displayUrl(url), 'cannot be reached, or is blocked as plain HTTP on a secure page', 'Use HTTPS.');
  }
  // A browser hides from scripts which of these it was.
  return new URL(url).origin === page.origin
    ? network(displayUrl(url), 'cannot be reached, or redirects to a site that CORS blocks, such as a login')
    : network(
        displayUrl(url),
        'is blocked by CORS, or cannot be reached',
        `Its server must allow ${page.origin} in Access-Control-Allow-Origin; or download the file and open it.`,
      );
}

function send(url: string, init: RequestInit): Promise<Response> {
  return fetch(url, { ...fetchDefaults, ...init }).catch((error) => Promise.reject(explainFailure(url, error)));
}

/** Follows a redirect whose target the browser hides, without letting the credentials reach another origin. */
async function followOpaqueRedirect(url: string, common: HeaderList, credentials: HeaderList): Promise<Response> {
  const headers = [...common, ...credentials];
  // Browsers drop Authorization, and no other header, when the origin changes. Old ones do not; each gained
  // Promise.withResolvers no earlier than this rule, so that serves as the test.
  if (credentials.every(([key]) => key === 'authorization') && 'withResolvers' in Promise)
    return send(url, { headers });
  // This mode follows redirects within the page's origin, and fails before it leaves it.
  const sameOrigin = await fetch(url, { ...fetchDefaults, headers, mode: 'same-origin' }).catch(() => undefined);
  const response = sameOrigin ?? (await send(url, { headers: common }));
  if (sameOrigin || response.ok) return response;
  throw network(
    displayUrl(url),
    `redirects, and answers HTTP ${response.status} without the headers`,
    'Headers are not sent on after a redirect: give the final address.',
  );
}

/** GETs the URL. The `credentials` headers go to its origin only; the `common` ones follow any redirect. */
export async function request(url: string, common: HeaderList, credentials: HeaderList): Promise<Response> {
  if (!credentials.length) return send(url, { headers: common });
  const { origin } = new URL(url);
  for (let hop = 0, next = url; hop <= MAX_REDIRECTS; hop++) {
    const headers = new URL(next).origin === origin ? [...common, ...credentials] : common;
    const response = await send(next, { headers, redirect: 'manual' });
    if (response.type === 'opaqueredirect') return followOpaqueRedirect(url, common, credentials);
    const target = response.status >= 300 && response.status < 400 && response.headers.get('location');
    if (!target || !URL.canParse(target, next)) return response;
    await response.body?.cancel();
    next = new URL(target, next).href;
  }
  throw network(displayUrl(url), 'redirects in a circle');
}

export function httpError(url: string, { status, statusText }: Response): Error {
  const cause = `answered HTTP ${status} ${clean(statusText)}`.trim();
  const needsLogin = status === 401 || status === 403;
  return needsLogin
    ? network(displayUrl(url), cause, 'It needs a login or other credentials.')
    : network(displayUrl(url), cause);
}

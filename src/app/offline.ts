// The page's side of working offline: when the service worker is started, and when a new release takes over.

/** A page that is never idle is stored all the same. */
const IDLE_TIMEOUT_MS = 10_000;

const savesData = (): boolean => !!(navigator as { connection?: { saveData?: boolean } }).connection?.saveData;
const isInstalled = (): boolean => matchMedia('(display-mode: standalone)').matches;

/** Of this folder, and not of a site above it. */
async function ownRegistration(): Promise<ServiceWorkerRegistration | undefined> {
  const registration = await navigator.serviceWorker.getRegistration();
  return registration?.scope === new URL('./', location.href).href ? registration : undefined;
}

/** Once a worker is registered, the browser itself looks for a new release at each visit. */
async function storeSite(): Promise<void> {
  if (await ownRegistration()) return;
  await navigator.serviceWorker.register('./service-worker.js');
}

/** A release that is stored and waiting takes over as a page opens, which has nothing to lose by reloading. */
async function startWaitingRelease(): Promise<void> {
  const { waiting } = (await ownRegistration()) ?? {};
  if (!waiting) return;
  navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
  waiting.postMessage('take-over');
}

/** Stores the site once `viewer` has its first picture and the page is idle, so that the picture does not wait for it. */
export function keepOffline(viewer: Element): void {
  // Only a secure page has one.
  if (!('serviceWorker' in navigator)) return;
  // A page with no manifest is no app. `skiagram view` serves it so (cli/site-routes.ts).
  if (!document.querySelector('link[rel=manifest]')) return;
  // Storage may be full or forbidden, or the network gone. The page works all the same, and its next visit tries again.
  const ignore = (): void => {};
  const store = (): void => void storeSite().catch(ignore);
  startWaitingRelease().catch(ignore);
  addEventListener('appinstalled', store);
  if (savesData() && !isInstalled()) return;
  void new Promise((settled) => {
    for (const type of ['drr-render', 'drr-error']) viewer.addEventListener(type, settled, { once: true });
  }).then(() =>
    'requestIdleCallback' in globalThis ? requestIdleCallback(store, { timeout: IDLE_TIMEOUT_MS }) : store(),
  );
}

// The oldest browsers that have all that the built code uses. `npm run compat` holds the code to them.
// public/check-browser.js makes the same check where no module can run.

/** Edge has Chrome's numbers, and every browser on an iPhone has Safari's. */
export const OLDEST_BROWSERS = { chrome: '105', firefox: '114', safari: '16.4' };

/** Starts no worker: the options are read first, and a browser that does not read them refuses the URL. */
function hasModuleWorkers(): boolean {
  let isRead = false;
  try {
    new Worker('http://', {
      get type(): never {
        isRead = true;
        throw new Error();
      },
    });
  } catch {
    // Either way.
  }
  return isRead;
}

/** Asks for the feature that came last to each of Chrome, Firefox and Safari. Needs a page. */
export const isBrowserTooOld = (): boolean =>
  !(globalThis.CSS?.supports('container-type', 'size') && hasModuleWorkers() && 'DecompressionStream' in globalThis);

import { launch } from 'puppeteer-core';
import type { PortableBrowser, PortablePage } from './portable.js';
import { findProgram, startDisplay } from './programs.js';

/** Headless Firefox has no WebGL on Linux, so there it gets a virtual screen. */
export async function launchFirefox(): Promise<PortableBrowser> {
  const executablePath = process.env.FIREFOX_PATH ?? findProgram('firefox-esr', 'firefox');
  if (!executablePath) throw new Error('No Firefox was found. Install firefox-esr, or set FIREFOX_PATH.');
  const display = process.platform === 'linux' ? await startDisplay() : undefined;
  try {
    const browser = await launch({
      browser: 'firefox',
      executablePath,
      headless: false,
      env: display?.env,
      defaultViewport: { width: 900, height: 700 },
      timeout: 120_000,
      extraPrefsFirefox: {
        'webgl.force-enabled': true,
        // Spare processes for tabs that never open.
        'dom.ipc.processPrelaunch.enabled': false,
      },
    });
    return {
      newPage: () => browser.newPage() as Promise<PortablePage>,
      close: () => browser.close().finally(display?.stop),
    };
  } catch (error) {
    await display?.stop();
    throw error;
  }
}

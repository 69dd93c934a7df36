// Finds Chromium and starts it on one of two WebGL2 renderers that need no GPU.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Browser, type LaunchOptions } from 'playwright-core';
import { npmChromium } from './npm-chromium.js';
import { findPrograms } from './programs.js';

const CHROMIUM_FLAGS = {
  swiftshader: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  mesa: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
};
const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
/** Chromium with no browser window around a page, which it opens in a third of the time. */
const HEADLESS_SHELL_NAMES = ['chromium-headless-shell', 'chrome-headless-shell'];
const CHROMIUM_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  ...[process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA].flatMap((root) =>
    root
      ? [join(root, 'Google/Chrome/Application/chrome.exe'), join(root, 'Microsoft/Edge/Application/msedge.exe')]
      : [],
  ),
];

const HOW_TO_INSTALL = `No Chrome, Chromium or Edge could be started. Install one, or set CHROME_PATH to its program:
  Debian     sudo apt-get update && sudo apt-get install -y chromium
  elsewhere  npx playwright-core install --with-deps chromium`;

type Program = Pick<LaunchOptions, 'executablePath' | 'env'>;

/** In the order in which they are tried. npm's is a third party's build, so it is the last resort. */
function* chromiumPrograms(prefersShell: boolean): Iterable<Program | undefined> {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_PATH is ${chosen}, which does not exist.`);
  if (chosen) return yield { executablePath: chosen };
  const shells = prefersShell ? findPrograms(...HEADLESS_SHELL_NAMES) : [];
  const places = [...CHROMIUM_PLACES, chromium.executablePath()].filter(existsSync);
  for (const executablePath of [...shells, ...findPrograms(...CHROMIUM_NAMES), ...places]) yield { executablePath };
  yield npmChromium();
}

/** Starts the program that CHROME_PATH names, or else the first that runs of the installed ones and npm's. */
export async function launchChromium(
  stack: keyof typeof CHROMIUM_FLAGS,
  flags: string[] = [],
  { prefersShell = false } = {},
): Promise<Browser> {
  const args = [...CHROMIUM_FLAGS[stack], '--disable-quic', ...flags];
  let cause: unknown;
  for (const program of chromiumPrograms(prefersShell)) {
    try {
      if (program) return await chromium.launch({ ...program, args });
    } catch (error) {
      // Ubuntu's chromium-browser, for one, may be a script that only says to install a snap.
      cause ??= error;
    }
  }
  throw new Error(HOW_TO_INSTALL, { cause });
}

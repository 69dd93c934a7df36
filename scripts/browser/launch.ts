// Finds an installed browser and starts it on one of three WebGL2 stacks that need no GPU.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

export type Stack = 'swiftshader' | 'mesa' | 'firefox';

const CHROMIUM_FLAGS = {
  swiftshader: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  mesa: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
};
const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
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

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function findChromium(): string | undefined {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_PATH is ${chosen}, which does not exist.`);
  return chosen || (findProgram(...CHROMIUM_NAMES) ?? [...CHROMIUM_PLACES, chromium.executablePath()].find(existsSync));
}

const HOW_TO_INSTALL = `No Chrome, Chromium or Edge was found. Install one, or set CHROME_PATH to its program:
  Debian     sudo apt-get update && sudo apt-get install -y chromium
  elsewhere  npx playwright-core install --with-deps chromium`;

export function launchChromium(stack: Exclude<Stack, 'firefox'>, flags: string[] = []): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(HOW_TO_INSTALL);
  return chromium.launch({ executablePath, args: [...CHROMIUM_FLAGS[stack], '--disable-quic', ...flags] });
}

/** Headless Firefox has no WebGL on Linux, so this needs a display: run under `xvfb-run -a`. */
export async function launchFirefox(): Promise<import('puppeteer-core').Browser> {
  const executablePath = process.env.FIREFOX_PATH ?? findProgram('firefox-esr', 'firefox');
  if (!executablePath) throw new Error('No Firefox was found. Install firefox-esr, or set FIREFOX_PATH.');
  const { launch } = await import('puppeteer-core');
  return launch({
    browser: 'firefox',
    executablePath,
    headless: false,
    extraPrefsFirefox: { 'webgl.force-enabled': true },
  });
}

// Runs the lab's page in a headless browser, and prints its results. docs/paper.md has the commands.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Page } from 'playwright-core';
import { checkCount } from '../src/lab/check-count.js';
import { defaultViews } from '../src/lab/circular-scan.js';
import type { ExperimentName, Outcome } from '../src/lab/page/experiments.js';
import { launchChromium } from './browser/launch.js';
import { serveSource } from './browser/source-server.js';

const USAGE = `Usage: npm run paper -- --size N [--views K] [--only errors|sart|speed] [--json] [--pictures FOLDER]

  --size N           N³ voxels and N² pixels, from 8 to 1024 (default 64)
  --views K          views on the circle (default ⌊πN/2⌋)
  --only NAME        one experiment instead of all three
  --json             print only JSON: errors in mean percent, sart as RMS, speed in ms and GB/s
  --pictures FOLDER  save each experiment's part of the page as paper-NAME.png

GL=mesa takes the system's OpenGL driver instead of SwiftShader.`;

const TITLES: Record<ExperimentName, string> = { errors: 'Projection error', sart: 'SART', speed: 'Speed' };

interface Request {
  names: ExperimentName[];
  size: number;
  views: number;
  stack: 'swiftshader' | 'mesa';
  json: boolean;
  pictures?: string;
}

function readRequest(): Request | undefined {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values } = parseArgs({
    options: { size: text, views: text, only: text, pictures: text, json: flag, help: flag },
  });
  if (values.help) return undefined;
  const size = Number(values.size ?? 64);
  if (!Number.isInteger(size) || size < 8 || size > 1024)
    throw new Error('--size must be a whole number from 8 to 1024.');
  const views = Number(values.views ?? defaultViews(size));
  checkCount('--views', views, 10_000);
  const names = (Object.keys(TITLES) as ExperimentName[]).filter((name) => name === (values.only ?? name));
  if (names.length === 0) throw new Error('--only must be errors, sart or speed.');
  const stack = process.env.GL || 'swiftshader';
  if (stack !== 'swiftshader' && stack !== 'mesa') throw new Error('GL must be swiftshader or mesa.');
  return { names, size, views, stack, json: values.json ?? false, pictures: values.pictures };
}

/** Repeats a section's progress on a terminal's standard error, until the result is called. */
function echoProgress(page: Page, name: ExperimentName): () => void {
  if (!process.stderr.isTTY) return () => undefined;
  let line = (text: string): unknown => process.stderr.write(`\r\x1b[K${text}`);
  const read = (form: Element): string =>
    `${form.querySelector('output')!.value}, ${Math.floor(100 * form.querySelector('progress')!.value)}%`;
  const timer = setInterval(
    () =>
      page.$eval(`#${name} form`, read).then(
        (text) => line(`${name}: ${text}`),
        () => undefined,
      ),
    500,
  );
  return () => {
    clearInterval(timer);
    line('');
    line = () => undefined;
  };
}

async function runAll(page: Page, { names, size, views, json, pictures }: Request): Promise<void> {
  const figures: Record<string, unknown> = {};
  for (const name of names) {
    // As text, since vite-node would rewrite the import.
    const call = `import('/src/lab/page/main.ts').then((lab) => lab.runExperiment('${name}', ${size}, ${views})).catch((error) => error.message)`;
    const outcome = await page.evaluate<Outcome | string>(call).finally(echoProgress(page, name));
    if (typeof outcome === 'string') throw new Error(outcome);
    figures[name] = outcome.figures;
    if (!json) console.log(`${TITLES[name]}: ${size}³ voxels, ${views} views\n\n${outcome.markdown}\n`);
    if (pictures)
      await page.locator(`#${name} .results`).screenshot({ path: join(pictures, `paper-${name}.png`), timeout: 0 });
  }
  if (json) console.log(JSON.stringify(figures, null, 2));
}

async function main(): Promise<void> {
  const request = readRequest();
  if (!request) return console.log(USAGE);
  const server = await serveSource();
  try {
    const browser = await launchChromium(request.stack);
    try {
      const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, deviceScaleFactor: 1.5 });
      await page.goto(`${server.url}/lab.html`, { timeout: 0 });
      await runAll(page, request);
    } finally {
      await browser.close();
    }
  } finally {
    await server.close();
  }
}

await main().catch((error: Error) => {
  console.error(`paper: ${error.message}\nFor the options: npm run paper -- --help`);
  process.exitCode = 1;
});

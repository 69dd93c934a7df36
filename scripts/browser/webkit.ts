// WebKitGTK, which has Safari's engine, over WebDriver. Playwright and Puppeteer cannot drive a distribution's WebKit.
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PortableBrowser, PortablePage } from './portable.js';
import { startDaemon, startDisplay, type Daemon } from './programs.js';

const HOST = '127.0.0.1';
const START_TIMEOUT_MS = 60_000;
const KEY_CODES = { Enter: '\uE007' };

type Send = <Value = void>(method: string, path: string, body?: object) => Promise<Value>;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

const sender =
  (base: string): Send =>
  async (method, path, body) => {
    const response = await fetch(base + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${path}: ${value.error}. ${value.message}`);
    return value;
  };

// JSON would turn a NaN into null, which can pass for 0. Both functions also run in the page.
const encode = (value: unknown): string =>
  JSON.stringify([value], (_, each) => (typeof each === 'number' && !isFinite(each) ? { $number: `${each}` } : each));
const decode = (text: string): unknown => JSON.parse(text, (_, each) => (each?.$number ? +each.$number : each))[0];

function pageOf(send: Send, close: () => Promise<void>): PortablePage {
  const act = (type: string, ...actions: object[]): Promise<void> =>
    send('POST', '/actions', { actions: [{ type, id: type, actions }] });
  const type = (text: string): Promise<void> =>
    act('key', ...[...text].flatMap((value) => ['keyDown', 'keyUp'].map((type) => ({ type, value }))));
  return {
    goto: (url) => send('POST', '/url', { url }),
    async evaluate(work, input) {
      const script = `const [input, done] = arguments;
        (async () => (${work})((${decode})(input).input))()
          .then((value) => (${encode})({ value }))
          .then(done, (error) => done((${encode})({ error: error + '\\n' + error?.stack })));`;
      const answer = await send<string>('POST', '/execute/async', { script, args: [encode({ input })] });
      const { value, error } = decode(answer) as { value: never; error?: string };
      if (error) throw new Error(`In the page: ${error}`);
      return value;
    },
    mouse: {
      move: (x, y) => act('pointer', { type: 'pointerMove', x: Math.round(x), y: Math.round(y), duration: 0 }),
      down: () => act('pointer', { type: 'pointerDown', button: 0 }),
      up: () => act('pointer', { type: 'pointerUp', button: 0 }),
    },
    keyboard: { type, press: (key) => type(KEY_CODES[key]) },
    close,
  };
}

async function startSession(driver: Daemon, origin: string): Promise<Send> {
  const send = sender(origin);
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await send('GET', '/status').then(Boolean, () => false))) {
    if (Date.now() > deadline) throw new Error('WebKitWebDriver does not answer.');
    await Promise.race([sleep(50), driver.ended]);
  }
  const capabilities = { alwaysMatch: { timeouts: { script: 280_000 } } };
  const { sessionId } = await send<{ sessionId: string }>('POST', '/session', { capabilities });
  return sender(`${origin}/session/${sessionId}`);
}

/** It has one window, so only one page may be open at a time. */
export async function launchWebKit(): Promise<PortableBrowser> {
  const display = await startDisplay();
  let driver: Daemon | undefined;
  const stop = async (): Promise<void> => void (await Promise.all([driver?.stop(), display.stop()]));
  try {
    const port = await freePort();
    driver = startDaemon('WebKitWebDriver', 'webkit2gtk-driver', [`--host=${HOST}`, `--port=${port}`], {
      // Its language is then no valid tag, which pages must survive.
      env: { ...display.env, LC_ALL: 'C.UTF-8' },
      stdio: 'ignore',
    });
    const send = await startSession(driver, `http://${HOST}:${port}`);
    await send('POST', '/window/rect', { width: 900, height: 760 });
    let isOpen = false;
    return {
      async newPage() {
        if (isOpen) throw new Error('Close the last page first: WebKit has only one.');
        isOpen = true;
        return pageOf(send, async () => void (isOpen = false));
      },
      // A page that hangs keeps the driver from answering.
      close: () => Promise.race([send('DELETE', ''), sleep(5000, undefined, { ref: false })]).finally(stop),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

// The examples in each bundler, with no configuration.
import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newApp, node, TOOLS } from './apps.js';
import { usePages } from './pages.js';
import { WITH_CODECS } from './policies.js';
import { serve, startServer } from './servers.js';

const open = usePages();

function probedApp(example: string, entry: string) {
  const app = newApp(example);
  appendFileSync(join(app, entry), "import './probe.js';\n");
  return app;
}

const startVite = (app: string, vite: string) => startServer(app, TOOLS[vite], '--host', '127.0.0.1', '--port', '0');

async function expectExample(url: string) {
  const { evaluate, expectViewer, expectLibrary } = await open(url);
  await expectViewer();
  await expectLibrary();
  const countGreys = () =>
    new Set(document.querySelector('canvas')!.getContext('2d')!.getImageData(0, 0, 256, 256).data).size;
  await expect.poll(() => evaluate(countGreys), { timeout: 60_000 }).toBeGreaterThan(50);
}

test.each(['Vite 8', 'Vite 7'])('%s, in dev', async (vite) => {
  await expectExample(await startVite(probedApp('bundler', 'main.js'), vite));
});

test.each(['Vite 8', 'Vite 7'])('%s, in dev, in a monorepo that hoists the package', async (vite) => {
  const app = probedApp('bundler', 'main.js');
  const member = join(app, 'packages/site');
  for (const name of ['package.json', 'index.html', 'main.js', 'probe.js', 'public']) {
    cpSync(join(app, name), join(member, name), { recursive: true });
  }
  writeFileSync(join(app, 'package.json'), '{ "workspaces": ["packages/*"] }');
  if (vite === 'Vite 7') {
    writeFileSync(join(member, 'vite.config.js'), "export default { optimizeDeps: { exclude: ['skiagram'] } };");
  }
  await expectExample(await startVite(member, vite));
});

test.each(['Vite 8', 'Vite 7'])('%s, built, under the policy', async (vite) => {
  const app = probedApp('bundler', 'main.js');
  await node(app, TOOLS[vite], 'build');
  const site = await serve(join(app, 'dist'), { policy: WITH_CODECS });
  await expectExample(site.url);
  expect(site.violations).toEqual([]);
});

test('webpack, under the policy', async () => {
  const app = probedApp('bundler', 'main.js');
  const log = await node(app, TOOLS.webpack, './main.js', '--mode', 'production');
  expect(log).not.toContain('Critical dependency');
  const site = await serve(app, { policy: WITH_CODECS });
  await expectExample(`${site.url}webpack.html`);
  expect(site.violations).toEqual([]);
  expect(site.paths.filter((path) => path.includes('node_modules'))).toEqual([]);
});

// Packs the build, and installs it and the hosts' tools in a folder outside the checkout.
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHECKOUT, npm } from './run.js';

export default async function install({ provide }) {
  if (!existsSync(join(CHECKOUT, 'dist/types'))) throw new Error('Run `npm run build` first.');
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'skiagram-hosts-')));
  const remove = () => rmSync(root, { recursive: true, force: true });
  try {
    const [{ filename }] = JSON.parse(
      await npm(
        CHECKOUT,
        'pack',
        '--json',
        '--ignore-scripts',
        '--foreground-scripts=false',
        '--pack-destination',
        root,
      ),
    );
    cpSync(join(CHECKOUT, 'test/package/hosts'), root, { recursive: true });
    mkdirSync(join(root, 'app'));
    writeFileSync(join(root, 'app/package.json'), '{ "private": true, "type": "module" }');
    await Promise.all([npm(root, 'ci', '--ignore-scripts'), npm(join(root, 'app'), 'install', `../${filename}`)]);
    provide('root', root);
    provide('tarball', join(root, filename));
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}

import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

const ROOT = resolve(import.meta.dirname, '../..');

/** Builds the library or the site into a folder. .ci/run has just built both, and sets USE_DIST to have them copied. */
export async function buildInto(folder: string, what: 'library' | 'site') {
  const site = join(ROOT, 'dist/site');
  if (process.env.USE_DIST) {
    if (what === 'site') cpSync(site, folder, { recursive: true });
    else cpSync(join(ROOT, 'dist'), folder, { recursive: true, filter: (path) => path !== site });
    return;
  }
  const args = ['build', '--outDir', folder, ...(what === 'library' ? ['--mode', 'library'] : [])];
  const env = { ...process.env, NODE_ENV: 'production' };
  // Vite runs one build of a project at a time, so a test file waits for its turn.
  for (;;) {
    try {
      await promisify(execFile)(process.execPath, ['node_modules/vite/bin/vite.js', ...args], { cwd: ROOT, env });
      return;
    } catch (error) {
      if (!String(error).includes('Found another Vite build')) throw error;
      await setTimeout(3000);
    }
  }
}

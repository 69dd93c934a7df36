import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

export const CHECKOUT = resolve(import.meta.dirname, '../../..');

/** As in a user's shell: with vitest's NODE_ENV a host would build for tests, and npm's own variables name our folder. */
export const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|VITEST.*|npm_config_(local_)?prefix)$/.test(name)),
  ),
  NO_COLOR: '1',
};

/** Gives the standard output, or fails with all that was printed. */
export function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  return new Promise((done, fail) =>
    execFile(program, args, { cwd, env: ENV }, (error, stdout) =>
      error ? fail(new Error(`${error.message}\n${stdout}`)) : done(stdout),
    ),
  );
}

export const npm = (cwd: string, ...args: string[]) =>
  run(cwd, 'npm', '--no-audit', '--no-fund', '--prefer-offline', ...args);

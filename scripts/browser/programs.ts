// Finds programs, and runs those that a browser needs beside it.
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The paths of all programs on PATH that have one of these names. */
export function findPrograms(...names: string[]): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).filter(existsSync);
}

export const findProgram = (...names: string[]): string | undefined => findPrograms(...names)[0];

export interface Daemon {
  child: ChildProcess;
  /** Rejects when the program has ended. */
  ended: Promise<never>;
  stop(): Promise<void>;
}

/** Linux only. The kernel ends the program along with this process, even if that is killed. */
export function startDaemon(name: string, debianPackage: string, args: string[], options: SpawnOptions): Daemon {
  if (!findProgram(name)) throw new Error(`${name} was not found. On Debian, install ${debianPackage}.`);
  const child = spawn('setpriv', ['--pdeathsig', 'TERM', name, ...args], options);
  const ended = once(child, 'exit').then(([code]) => Promise.reject(new Error(`${name} ended with status ${code}.`)));
  const gone = ended.catch(() => undefined);
  return { child, ended, stop: () => (child.kill(), gone) };
}

/** A screen for one browser alone, so that no other window takes its focus. A browser ends when its screen does. */
export async function startDisplay(): Promise<{ env: NodeJS.ProcessEnv; stop(): Promise<void> }> {
  const args = ['-displayfd', '1', '-screen', '0', '1280x900x24', '-nolisten', 'tcp'];
  const { child, ended, stop } = startDaemon('Xvfb', 'xvfb', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const [number] = await Promise.race([once(child.stdout!, 'data'), ended]);
  const display = { DISPLAY: `:${parseInt(number)}`, WAYLAND_DISPLAY: undefined, GDK_BACKEND: 'x11' };
  return { env: { ...process.env, ...display, NO_AT_BRIDGE: '1' }, stop };
}

// What tests may use from outside the project. Each is optional for `npm test`.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { findProgram } from '../../scripts/browser/launch.js';

/** A path in the folder of real scans beside the checkout, or undefined where there is none. */
export function sharedPath(path: string): string | undefined {
  const full = resolve(import.meta.dirname, '../../../shared', path);
  return existsSync(full) ? full : undefined;
}

/** The path of an outside tool, or undefined so that its tests are skipped. .ci/run allows no such skip. */
export function tool(name: string): string | undefined {
  const path = findProgram(name) ?? [`/usr/sbin/${name}`].find(existsSync);
  if (!path && process.env.REQUIRE_TOOLS) throw new Error(`${name} is not installed.`);
  return path;
}

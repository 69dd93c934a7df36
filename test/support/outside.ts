// What tests may use from outside the project. Each is optional for `npm test`.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { findPrograms } from '../../scripts/browser/programs.js';

/** A path in the folder of real scans beside the checkout, or undefined where there is none. */
export function sharedPath(path: string): string | undefined {
  const full = resolve(import.meta.dirname, '../../../shared', path);
  return existsSync(full) ? full : undefined;
}

/** By a tool's name: the flag that makes it say what it is, and what it then says. */
const SIGNATURES: [name: RegExp, flag: string, answer: RegExp][] = [
  [/^(convert|identify)$/, '-version', /ImageMagick/],
  [/^(dciodvfy|dcentvfy)$/, '-version', /dicom3tools/],
  [/^(dcm|dump2dcm|img2dcm)/, '--version', /\$dcmtk/],
  [/^ff(mpeg|probe)$/, '-version', /FFmpeg developers/],
  [/^glslangValidator$/, '--version', /Glslang/],
  [/^script$/, '--version', /util-linux/],
  [/^unzip$/, '-v', /Info-ZIP/],
];

const found = new Map<string, string | undefined>();

/** A name proves nothing: on Windows, `convert` is a disk tool. One that is not listed must answer with its name. */
function identify(name: string): string | undefined {
  const [, flag = '--version', answer = new RegExp(name, 'i')] = SIGNATURES.find(([names]) => names.test(name)) ?? [];
  return [...findPrograms(name), ...[`/usr/sbin/${name}`].filter(existsSync)].find((path) => {
    const { stdout, stderr } = spawnSync(path, [flag], { encoding: 'utf8', input: '', timeout: 60_000 });
    return answer.test(`${stdout}${stderr}`);
  });
}

/** The path of an outside tool, or undefined so that its tests are skipped. .ci/run allows no such skip. */
export function tool(name: string): string | undefined {
  if (!found.has(name)) found.set(name, identify(name));
  if (!found.get(name) && process.env.REQUIRE_TOOLS) throw new Error(`${name} is not installed.`);
  return found.get(name);
}

// The Chromium that npm brings, for a machine with no browser: @sparticuz/chromium's build for Linux on x64.
// The package's own unpacker writes straight into the shared temporary folder, where a parallel test would start a
// half-written program, and leaves out the system libraries unless it runs on AWS Lambda.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const MODULES = join(import.meta.dirname, '../../node_modules');
const ARCHIVES = join(MODULES, '@sparticuz/chromium/bin');

function unpack(folder: string): void {
  const decompressed = (name: string): Buffer => brotliDecompressSync(readFileSync(join(ARCHIVES, `${name}.br`)));
  mkdirSync(join(MODULES, '.cache'), { recursive: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  writeFileSync(join(draft, 'chromium'), decompressed('chromium'), { mode: 0o755 });
  for (const name of ['swiftshader', 'al2023', 'fonts']) {
    execFileSync('tar', ['-x', '--no-same-owner', '-C', draft], { input: decompressed(`${name}.tar`) });
  }
  const fonts = `<dir>${folder}/fonts</dir><dir>/usr/share/fonts</dir><cachedir>${folder}/font-cache</cachedir>`;
  writeFileSync(join(draft, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  try {
    renameSync(draft, folder);
  } catch (error) {
    // A parallel test may have finished first.
    rmSync(draft, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
}

/** The program, unpacked on first use, and the environment in which it finds its libraries and fonts. */
export function npmChromium(): { executablePath: string; env: NodeJS.ProcessEnv } | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64' || !existsSync(ARCHIVES)) return undefined;
  const folder = join(MODULES, `.cache/chromium-${statSync(join(ARCHIVES, 'chromium.br')).size}`);
  if (!existsSync(folder)) unpack(folder);
  // In the C locale this build calls its language en-US@posix, which Intl refuses.
  const env = { ...process.env, LC_ALL: 'en_US.UTF-8', LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder };
  return { executablePath: join(folder, 'chromium'), env };
}

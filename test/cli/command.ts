import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { beforeAll, onTestFinished } from 'vitest';
import { useScratch } from '../geometry/scratch.js';
import { buildInto } from '../support/build.js';

/** Builds the real command into a scratch folder, which is also where it runs. */
export function useCommand({ withSite = false } = {}) {
  const path = useScratch();
  beforeAll(async () => {
    writeFileSync(path('package.json'), '{ "type": "module" }');
    await buildInto(path('dist'), 'library');
    if (withSite) await buildInto(path('dist/site'), 'site');
  });

  /** `args` is a list, or words with spaces between them. */
  function start(args: string | string[], env = {}) {
    const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
    const child = spawn(process.execPath, [path('dist/cli.js'), ...words], {
      cwd: path(),
      env: { ...process.env, ...env },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    }
    const ended = new Promise<typeof output & { status: number | null }>((done) =>
      child.on('close', (status) => done({ ...output, status })),
    );
    onTestFinished(async () => {
      child.kill();
      await ended;
    });
    return { child, output, ended };
  }

  return { path, start, run: (args: string | string[]) => start(args).ended };
}

/** A server on loopback for the length of one test. Gives its origin. */
export async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as any).port}`;
}

/** A MetaImage as a header, and the data file that it names. */
export function detach(metaImage: Buffer, dataFile: string) {
  const end = metaImage.indexOf('LOCAL\n');
  return { header: `${metaImage.subarray(0, end)}${dataFile}\n`, data: metaImage.subarray(end + 6) };
}

import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Reader } from '../../src/io/bytes/reader.js';
import { after } from '../../src/io/bytes/source.js';
import { openInputs } from '../../src/io/loader/open-inputs.js';
import { expectRefusal } from './support/read.js';

const folder = mkdtempSync(join(tmpdir(), 'skiagram-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Each digit of the file is this long, so that it is read directly. */
const RUN = 2 ** 16;
const runsOf = (digits: string) => digits.replace(/\d/g, (digit) => digit.repeat(RUN));

async function open(name: string) {
  const path = join(folder, name);
  writeFileSync(path, runsOf('0123456789'));
  const [source] = await openInputs([{ name, size: 10 * RUN, path }], {} as MessagePort, {
    headers: [],
    progress() {},
  });
  return { path, reader: new Reader(after(source, 2 * RUN)) };
}

test('a file on disk fills arrays directly, and is streamed from where that ended', async () => {
  const { reader } = await open('whole');
  const parts = [2, 2, 3].map((runs) => Buffer.alloc(runs * RUN));
  await reader.fill(parts[0]);
  await reader.fill(parts[1]);
  await reader.skip(RUN);
  await reader.fill(parts[2]);
  expect(parts.join()).toBe(runsOf('23,45,789'));
  await expectRefusal(reader.fill(parts[0]), 'corrupt-file', /whole is cut short/);
});

test('a file that shrinks while it is read is named', async () => {
  const { path, reader } = await open('shrunk');
  truncateSync(path, 4 * RUN);
  await expect(reader.fill(Buffer.alloc(5 * RUN))).rejects.toThrow(/shrunk cannot be read \(it has become shorter\)/);
});

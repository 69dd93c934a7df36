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

async function open(name: string) {
  const path = join(folder, name);
  writeFileSync(path, '0123456789');
  const [source] = await openInputs([{ name, size: 10, path }], {} as MessagePort, { headers: [], progress() {} });
  return { path, reader: new Reader(after(source, 2)) };
}

test('a file on disk fills arrays directly, and is streamed from where that ended', async () => {
  const { reader } = await open('whole');
  const parts = [Buffer.alloc(2), Buffer.alloc(2), Buffer.alloc(3)];
  await reader.fill(parts[0]);
  await reader.fill(parts[1]);
  await reader.skip(1);
  await reader.fill(parts[2]);
  expect(parts.join()).toBe('23,45,789');
  await expectRefusal(reader.fill(parts[0]), 'corrupt-file', /whole is cut short/);
});

test('a file that shrinks while it is read is named', async () => {
  const { path, reader } = await open('shrunk');
  truncateSync(path, 4);
  await expect(reader.fill(Buffer.alloc(5))).rejects.toThrow(/shrunk cannot be read \(it has become shorter\)/);
});

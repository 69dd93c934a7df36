import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readShader } from '../../build/glsl.js';
import { shaderText } from '../../src/gl/device.js';
import { tool } from '../support/outside.js';

const validator = tool('glslangValidator');
const shaders = readdirSync('glsl', { recursive: true, encoding: 'utf8' }).filter((name) =>
  /\.(frag|vert)\./.test(name),
);

/** Every on/off combination of the macros that the shader tests. */
function variantsOf(source: string): string[][] {
  const flags = new Set([...source.matchAll(/(?:#ifn?def |defined\s*\(?)(\w+)/g)].map((match) => match[1]));
  return [...flags].reduce((variants, flag) => variants.flatMap((some) => [some, [...some, flag]]), [[]] as string[][]);
}

describe.each(shaders)('%s', (name) => {
  const source = readShader(resolve('glsl', name));

  test.skipIf(!validator)('is valid GLSL ES 3.00 in every variant', () => {
    const folder = mkdtempSync(join(tmpdir(), 'skiagram-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const files = variantsOf(source).map((flags) => {
      const path = join(folder, `${flags.join('+') || 'plain'}.${name.split('.').at(-2)}`);
      writeFileSync(path, shaderText(source, flags));
      return path;
    });
    const { status, stdout } = spawnSync(validator, files, { encoding: 'utf8' });
    expect(status, stdout).toBe(0);
  });

  test('asks for high precision everywhere', () => {
    const samplers = new Set(source.match(/\b[iu]?sampler\w+/g));
    for (const type of ['float', 'int', ...samplers]) expect(source).toContain(`precision highp ${type};`);
    expect(source).not.toMatch(/\b(mediump|lowp)\b/);
  });

  // Direct3D 11 unrolls or rejects loops that need derivatives, and turns vector[i] into a function call.
  test('has no fetch with derivatives, and indexes only arrays', () => {
    expect(source).not.toMatch(/\btexture(Offset|Proj)?\s*\(/);
    const arrays = [...source.matchAll(/\b(?:float|int|uint|[iub]?vec\d|mat\d)\s+(\w+)\s*\[/g)].map(
      (match) => match[1],
    );
    const indexed = [...source.matchAll(/(\w+)\s*\[(?!\d*\])/g)].map((match) => match[1]);
    expect(indexed.filter((variable) => !arrays.includes(variable) && !/^(float|[iu]?vec\d)$/.test(variable))).toEqual(
      [],
    );
  });
});

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { STRICT, WITH_CODECS, withFilesOn } from './installed/policies.js';
import { CHECKOUT, programWith } from './program.js';

const read = (path: string) => readFileSync(join(CHECKOUT, path), 'utf8');
const PAGES = ['README.md', ...readdirSync(join(CHECKOUT, 'docs')).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith('.md') && existsSync(join(CHECKOUT, path)),
);

const EXAMPLES = readdirSync(join(CHECKOUT, 'examples')).flatMap((folder) =>
  readdirSync(join(CHECKOUT, 'examples', folder)).map((name) => `examples/${folder}/${name}`),
);

function blocksOf(page: string) {
  const text = read(page);
  return [...text.matchAll(/^( *)```(\w*)\n([^]*?)^\1```$/gm)].map(({ 2: language, 3: code, index }) => ({
    language: language === 'typescript' ? 'ts' : language,
    code,
    line: text.slice(0, index).split('\n').length,
  }));
}

test('each ts and tsx block compiles as a module of its own', () => {
  const modules = new Map(
    PAGES.flatMap((page) =>
      blocksOf(page)
        // The examples are compiled against the installed package, which has the frameworks' types.
        .filter(({ language, code }) => /^tsx?$/.test(language) && !EXAMPLES.some((path) => read(path) === code))
        // Blank lines make an error's line that of the page.
        .map(({ language, code, line }) => [join(CHECKOUT, `${page}.${line}.${language}`), '\n'.repeat(line) + code]),
    ) as [string, string][],
  );
  expect(modules.size).toBeGreaterThan(10);
  const program = programWith(modules);
  const errors = [...modules.keys()]
    .map((path) => program.getSourceFile(path)!)
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  expect(ts.formatDiagnostics(errors, ts.createCompilerHost({}))).toBe('');
});

// The rest of these examples is their framework's own start-up.
const SHOWN = EXAMPLES.filter((path) => !/^examples\/(cornerstone\/(?!keep)|vue\/(index|main))/.test(path));

test.each(SHOWN)('docs/embedding.md shows %s as it is', (path) => {
  expect(blocksOf('docs/embedding.md').map(({ code }) => code)).toContain(read(path));
});

test.each([STRICT, WITH_CODECS, withFilesOn('FILES')])('docs/embedding.md gives the tested policy %s', (policy) => {
  expect(read('docs/embedding.md')).toContain(`\`${policy}\``);
});

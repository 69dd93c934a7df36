import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// The folders of src/, and the siblings that each may import. docs/architecture.md gives the reasons.
const BASE = ['core', 'volume', 'mesh', 'geometry'];
const ENGINE = [...BASE, 'io', 'radiotherapy', 'phantom', 'gl', 'projector', 'radiograph', 'register'];
const LAYERS = {
  core: [],
  volume: ['core'],
  mesh: ['core', 'volume'],
  geometry: ['core'],
  gl: ['core'],
  io: BASE,
  radiotherapy: [...BASE, 'io'],
  phantom: [...BASE, 'radiotherapy'],
  projector: [...BASE, 'gl'],
  radiograph: [...BASE, 'gl', 'projector'],
  register: [...BASE, 'gl', 'projector'],
  viewer: ENGINE,
  lab: [...ENGINE, 'viewer'],
  app: [...ENGINE, 'viewer'],
  cli: ENGINE,
};

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const barred = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const regex = `^([.][.]\\x2f)+((${barred.join('|')})\\x2f|(index|element|conventions|radiotherapy|register)[.]js$)`;
  const message = `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`;
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${regex}/]`, message }],
    },
  };
});

export default defineConfig(
  { ignores: ['**/dist', 'test/fixtures'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.ts', 'build/**/*.ts', 'scripts/**/*.ts', 'wasm/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  layerRules,
);

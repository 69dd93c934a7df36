// npm run compat: fails if the source or the build in dist/ needs more than the oldest supported browsers have.
import { readdirSync } from 'node:fs';
import { builtUses } from './built-uses.js';
import { lackedBy } from './compat-data.js';
import { isOptional } from './optional.js';
import { sourceUses } from './source-uses.js';
import { styleUses } from './style-uses.js';

const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith(ending) && !/^(src|dist)\/cli\b/.test(path));

const uses = [
  ...sourceUses(filesIn('src', '.ts')),
  ...filesIn('src', '.css').flatMap(styleUses),
  ...filesIn('dist', '.js').flatMap(builtUses),
];
const filesByFeature = new Map<string, Set<string>>();
for (const [feature, file] of uses) filesByFeature.set(feature, (filesByFeature.get(feature) ?? new Set()).add(file));

const problems = [...filesByFeature].flatMap(([feature, files]) => {
  const unguarded = [...files].filter((file) => !isOptional(feature, file));
  const lacking = lackedBy(feature);
  return lacking.length && unguarded.length
    ? [`${feature} needs ${lacking.join(', ')}:\n  ${unguarded.join(' ')}`]
    : [];
});

console.log(
  problems.join('\n') || `The oldest browsers have all that is needed of ${filesByFeature.size} features in use.`,
);
if (problems.length) {
  console.log('Do without each, or give it a fallback and list it in scripts/compat/optional.ts.');
  process.exitCode = 1;
}

// The last step of the build: describes <drr-viewer> to editors and frameworks, from what the earlier steps wrote.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { manifestOf } from './manifest.ts';
import { readMembers, type Property } from './members.ts';

const DECLARATIONS = resolve('dist/types/element.d.ts');

/** A setter takes more than its getter gives, and no type of TypeScript's can ask for that. So this one is written out. */
function propertiesInterface(properties: Property[]): string {
  const fields = properties
    .filter(({ setterType }) => setterType)
    .map(
      ({ name, description, setterType }) =>
        `${description ? `  /** ${description} */\n` : ''}  ${name}?: ${setterType};\n`,
    );
  return `/** What each property of \`<drr-viewer>\` may be set to. */\nexport interface DrrViewerProperties {\n${fields.join('')}}\n`;
}

const members = readMembers(DECLARATIONS);
writeFileSync(DECLARATIONS, propertiesInterface(members.properties), { flag: 'a' });
for (const name of ['react.d.ts', 'vue.d.ts']) copyFileSync(`src/${name}`, `dist/types/${name}`);

// Node loads the build as it is, where import() would have Vite transform it again.
const { DrrViewer } = createRequire(import.meta.url)(resolve('dist/element.js'));
const source = readdirSync('src/viewer', { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.(ts|css)$/.test(path))
  .sort()
  .map((path) => readFileSync(`src/viewer/${path}`, 'utf8'))
  .join('\n');
const manifest = manifestOf(members, DrrViewer.observedAttributes, source);
writeFileSync('dist/custom-elements.json', `${JSON.stringify(manifest, null, 2)}\n`);

// Dependencies are bundled and minified, which drops their notices. This gathers them into one file of the build.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const RUNTIME = ['Emscripten', 'musl'];

/** What a codec was compiled or derived from. Its package leaves those notices out, so notices/ holds them. */
const COMPILED_IN: Record<string, string[]> = {
  '@cornerstonejs/codec-charls': ['CharLS', ...RUNTIME],
  '@cornerstonejs/codec-openjpeg': ['OpenJPEG', ...RUNTIME],
  '@cornerstonejs/codec-openjph': ['OpenJPH', ...RUNTIME],
  'jpeg-js': ['jpgjs'],
};

const read = (...path: string[]): string => readFileSync(join(...path), 'utf8').trim();
const keptNotice = (name: string): string => read(import.meta.dirname, 'notices', `${name.toLowerCase()}.txt`);
const section = (title: string, text: string): string => `${title}\n${'='.repeat(title.length)}\n\n${text}\n`;

/** The folder of the package that holds this file, unless that is the project. */
function packageOf(id: string, root: string): string | undefined {
  const folder = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
  return folder && !`${root}/`.startsWith(`${folder}/`) ? folder : undefined;
}

function notices(folders: string[]): string {
  const compiled = new Set<string>();
  const sections = folders.map((folder) => {
    const { name, version, license } = JSON.parse(read(folder, 'package.json'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    for (const part of COMPILED_IN[name] ?? []) compiled.add(part);
    const text = file ? read(folder, file) : keptNotice(name.split('/').at(-1));
    // Section 3.2 of that licence asks that recipients be told where the source is.
    const source = /^MPL/.test(license)
      ? `Its source, which is used unchanged, is in the npm package ${name}@${version}.\n\n`
      : '';
    return section(`${name} ${version} (${license})`, source + text);
  });
  for (const name of compiled) sections.push(section(`${name} (in the codecs)`, keptNotice(name)));
  return sections.join('\n');
}

/** Writes LICENSES.txt: ours, and that of each package with code in a chunk or in a standalone file. */
export function licenses(): Plugin {
  let root: string;
  return {
    name: 'skiagram:licenses',
    apply: 'build',
    configResolved: (config) => void (root = config.root),
    generateBundle(_, bundle) {
      const files = Object.values(bundle)
        .flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))
        .flatMap((id): string[] => this.getModuleInfo(id)?.meta.inputs ?? [id]);
      const folders = [...new Set(files.flatMap((id) => packageOf(id, root) ?? []))].sort();
      const source = `${section('Skiagram', read(root, 'LICENSE'))}\n${notices(folders)}`;
      this.emitFile({ type: 'asset', fileName: 'LICENSES.txt', source });
    },
  };
}

import type { Plugin } from 'vite';

/** Writes the library's strings.json, from which a host makes its translation. */
export function strings(): Plugin {
  let root: string;
  return {
    name: 'skiagram:strings',
    apply: (_, { command, mode }) => command === 'build' && mode === 'library',
    configResolved: (config) => void (root = config.root),
    async generateBundle() {
      const { collectStrings } = await import('./catalogue.ts');
      const { labels, messages } = collectStrings(root);
      const source = `${JSON.stringify({ ...labels, ...messages }, null, 2)}\n`;
      this.emitFile({ type: 'asset', fileName: 'strings.json', source });
    },
  };
}

import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

/** Lets a script that starts with #! run. npm does that on install, but not again when a linked checkout is rebuilt. */
export function executable(): Plugin {
  return {
    name: 'skiagram:executable',
    writeBundle({ dir = '.' }, files) {
      for (const file of Object.values(files)) {
        if (file.type === 'chunk' && file.code.startsWith('#!')) chmodSync(join(dir, file.fileName), 0o755);
      }
    },
  };
}

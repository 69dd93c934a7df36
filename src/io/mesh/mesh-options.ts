import type { TaskOptions } from '../../core/progress.js';

export const MM_PER_UNIT = { um: 0.001, mm: 1, cm: 10, in: 25.4, m: 1000 };

export interface MeshOptions extends TaskOptions {
  /** Of the file's coordinates. By default `mm`, with a warning if the size suggests another. */
  unit?: 'um' | 'mm' | 'cm' | 'in' | 'm';
  /** Of the file's coordinates. By default what its header says after `SPACE=`, else `LPS`. */
  space?: 'LPS' | 'RAS';
  /** For the input's URLs, such as `Authorization`. They are never sent on to another origin. */
  headers?: HeadersInit;
}

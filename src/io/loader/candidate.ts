import type { SeriesChoice } from '../../core/error.js';
import type { Progress } from '../../core/progress.js';
import type { Unit, Volume } from '../../volume/volume.js';
import type { Assets } from './assets.js';

/** What every reader is given. */
export interface ReadContext {
  assets: Assets;
  /** The caller's choice, if any. */
  unit?: Unit;
  progress(progress: Progress): void;
}

/** A volume in the input, of which only the headers have been read. */
export interface Candidate extends SeriesChoice {
  read(context: ReadContext): Promise<Volume>;
}

import type { SeriesChoice } from '../../core/error.js';
import type { Progress } from '../../core/progress.js';
import type { ValueOptions } from '../../volume/levels/calibrate.js';
import type { Volume } from '../../volume/volume.js';
import type { InflaterPool } from '../containers/inflater-pool.js';
import type { RasterFile } from '../raster/read-raster.js';
import type { Assets } from './assets.js';

/** What every reader is given. */
export interface ReadContext extends ValueOptions {
  assets: Assets;
  inflaters?: InflaterPool;
  /** Whether a raster may be one voxel thick, as a cropped segmentation is and no scan. */
  keepsFlat?: boolean;
  progress(progress: Progress): void;
}

/** A volume in the input, of which only the headers have been read. */
export interface Candidate extends SeriesChoice {
  /** Unless it is a DICOM series. */
  file?: RasterFile;
  read(context: ReadContext): Promise<Volume>;
}

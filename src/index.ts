// The public interface of "skiagram". What is exported here is kept for good.
export { SkiagramError, type ErrorCode, type SeriesChoice } from './core/error.js';
export type { Progress } from './core/progress.js';
export type { Vec3 } from './core/vec.js';
export type { Geometry } from './geometry/geometry.js';
export { createVolume, type VolumeInit } from './volume/create-volume.js';
export type { Unit, Volume, Voxels, Warning } from './volume/volume.js';

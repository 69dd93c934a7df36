// The public interface of "skiagram/radiotherapy". What is exported here is kept for good.
export type { PlanChoice } from './core/error.js';
export { beamView, type BeamViewOptions } from './radiotherapy/beam-view.js';
export { beamVolume, type BeamVolumeOptions } from './radiotherapy/beam-volume.js';
export type { ControlPointOptions } from './radiotherapy/control-point.js';
export { fieldOutline } from './radiotherapy/field.js';
export { loadPlan, type PlanOptions } from './radiotherapy/load/load-plan.js';
export type { Beam, ControlPoint, Plan, PlanImage } from './radiotherapy/plan.js';

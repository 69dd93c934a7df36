// The public interface of "skiagram". What is exported here is kept for good.
export { SkiagramError, type ErrorCode, type SeriesChoice } from './core/error.js';
export type { Progress, TaskOptions } from './core/progress.js';
export type { Vec3 } from './core/vec.js';

export { createVolume, type VolumeInit } from './volume/create-volume.js';
export { cropVolume, type Box } from './volume/crop.js';
export { fromItkImage, fromVtkImage, type HostOptions, type ItkImage, type VtkImage } from './volume/from-host.js';
export type { Labels, Structure, StructureKey } from './volume/labels/labels.js';
export type { LabelNames } from './volume/labels/name-table.js';
export { selectLabels, type LabelSelection } from './volume/labels/select-labels.js';
export { cutStructure, type CutOptions } from './volume/labels/cut-structure.js';
export { removeTable } from './volume/remove-table.js';
export type { AirWaterLevels, Unit, Volume, Voxels, Warning } from './volume/volume.js';

export {
  importVolume,
  type CornerstoneVolume,
  type ImportVolumeOptions,
  type NiivueImage,
} from './io/hosts/import-volume.js';
export { loadLabels, type LabelOptions } from './io/labels/load-labels.js';
export { loadVolume, type LoadOptions, type VolumeInput } from './io/loader/load-volume.js';
export { loadMesh } from './io/mesh/load-mesh.js';
export type { MeshOptions } from './io/mesh/mesh-options.js';
export type { Mesh } from './mesh/mesh.js';

export { cArm, type CArmOptions } from './geometry/c-arm.js';
export type { DetectorOptions } from './geometry/detector.js';
export { edgeLetters, type EdgeLetters } from './geometry/edge-letters.js';
export type { Vec2 } from './geometry/fields.js';
export type { Geometry } from './geometry/geometry.js';
export { linac, type LinacOptions, type PatientPosition } from './geometry/linac.js';
export { fromMatrix, toMatrix, type CameraOptions, type MatrixOptions } from './geometry/matrix.js';
export { movePatient, type PatientMotion } from './geometry/move-patient.js';
export type { Pose } from './geometry/pose.js';
export { pixelRay, projectPoint, type Ray } from './geometry/project-point.js';
export { fitView, namedView, type FitOptions, type Grid, type ViewName } from './geometry/views.js';

export { createProjector } from './projector/create-projector.js';
export { fillStructure, type FillOptions } from './projector/fill-structure.js';
export { projectStructure } from './projector/project-structure.js';
export type { Body, Scene } from './projector/scene/body.js';
export type { Material } from './projector/scene/materials.js';
export type {
  Method,
  Projection,
  ProjectOptions,
  Projector,
  ProjectorInfo,
  ProjectorOptions,
} from './projector/types.js';

export type { GreyWindow } from './radiograph/graph/contrast.js';
export type { DetailBand, Look, LookOptions, Preset } from './radiograph/look.js';
export { radiograph, type Picture } from './radiograph/radiograph.js';

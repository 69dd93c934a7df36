// A scene as JSON: which bodies stand beside a scan, and where. It names files and structures, and holds no shape.
import { refuseOption, SkiagramError } from '../../core/error.js';
import { affineOf, isVec3, subtract, add, type Vec3 } from '../../core/vec.js';
import type { PatientMotion } from '../../geometry/move-patient.js';
import { checkPose, IDENTITY_POSE, type Pose } from '../../geometry/pose.js';
import { fromBasis, rotationOf } from '../../geometry/rotation.js';
import type { ScrewSize } from '../../mesh/implants.js';
import type { StructureKey } from '../../volume/labels/labels.js';
import { checkMaterial, type Material } from './materials.js';

const SCENE_FORMAT = 'skiagram-scene';
const VERSION = 1;
const MAX_BODIES = 256;

/** `mesh` and `volume` are the names of files. `cut` and `fill` are structures of the scan's labels. */
export type SavedShape =
  | { scan: true }
  | { volume: string }
  | { mesh: string; unit?: 'um' | 'mm' | 'cm' | 'in' | 'm'; space?: 'LPS' | 'RAS' }
  | { screw: ScrewSize }
  | { wire: { diameter: number; length: number } }
  | { ball: { diameter: number } }
  | { cut: StructureKey[] }
  | { fill: StructureKey[] };

/** `name` comes from a file: show it as text. */
export type SavedBody = SavedShape & { name?: string; material?: Material; pose: Pose };

export interface SceneFile {
  format: typeof SCENE_FORMAT;
  version: typeof VERSION;
  bodies: SavedBody[];
}

type Check = (name: string, value: unknown) => unknown;

const rule =
  (expected: string, allows: (value: unknown) => boolean): Check =>
  (name, value) =>
    allows(value) ? value : refuseOption(`${name} must be ${expected}.`);
const optional =
  (check: Check): Check =>
  (name, value) =>
    value === undefined ? undefined : check(name, value);
const oneOf = (...choices: unknown[]): Check => rule(choices.join(' or '), (value) => choices.includes(value));

/** An object with no other fields than these, since a misspelt one would be passed over. */
const record =
  (fields: Record<string, Check>): Check =>
  (name, value) => {
    if (typeof value !== 'object' || !value || Array.isArray(value)) refuseOption(`${name} must be an object.`);
    const unknown = Object.keys(value).find((key) => !Object.hasOwn(fields, key));
    if (unknown !== undefined) {
      const known = Object.keys(fields).join(', ');
      refuseOption(`${name} has ${JSON.stringify(unknown.slice(0, 40))}, but its fields are ${known}.`);
    }
    const checked = Object.entries(fields).map(([key, check]) => [
      key,
      check(`${name}.${key}`, (value as Record<string, unknown>)[key]),
    ]);
    return Object.fromEntries(checked.filter(([, field]) => field !== undefined));
  };

const text = rule('text', (value) => typeof value === 'string' && value !== '');
const size = rule('a positive number of millimetres', (value) => Number.isFinite(value) && (value as number) > 0);
const vector = optional(rule('three numbers', isVec3));
const isKey = (key: unknown): boolean => typeof key === 'string' || Number.isInteger(key);
const keys = rule('a list of names or ids', (value) => Array.isArray(value) && value.length > 0 && value.every(isKey));

/** A pose in a file: 16 numbers, or a motion as `movePatient` takes it. */
export function readPose(name: string, value: unknown): Pose {
  if (Array.isArray(value) || typeof value !== 'object') return checkPose(name, value);
  const motion = record({ rotation: vector, pivot: vector, translation: vector })(name, value);
  const zero: Vec3 = [0, 0, 0];
  const { rotation = zero, pivot = zero, translation = zero } = motion as PatientMotion;
  const axes = rotationOf(rotation);
  return affineOf(...axes, add(subtract(pivot, fromBasis(axes, pivot)), translation));
}

const material = checkMaterial;
const SHAPES: Record<string, Record<string, Check>> = {
  scan: { scan: oneOf(true) },
  volume: { volume: text, material: optional(material) },
  mesh: {
    mesh: text,
    unit: optional(oneOf('um', 'mm', 'cm', 'in', 'm')),
    space: optional(oneOf('LPS', 'RAS')),
    material,
  },
  screw: { screw: record({ diameter: size, length: size, cannulated: optional(oneOf(true, false)) }), material },
  wire: { wire: record({ diameter: size, length: size }), material },
  ball: { ball: record({ diameter: size }), material },
  cut: { cut: keys },
  fill: { fill: keys, material },
};

function checkSavedBody(body: unknown, k: number): SavedBody {
  const shapes = Object.keys(SHAPES).filter((shape) => Object.hasOwn(body ?? {}, shape));
  if (shapes.length !== 1) refuseOption(`bodies[${k}] must have one of ${Object.keys(SHAPES).join(', ')}.`);
  const pose: Check = (name, value) => readPose(name, value ?? IDENTITY_POSE);
  return record({ name: optional(text), ...SHAPES[shapes[0]], pose })(`bodies[${k}]`, body) as SavedBody;
}

/** What to save. The bodies are checked, so that it will open again. */
export function sceneFileOf(bodies: unknown): SceneFile {
  if (!Array.isArray(bodies) || bodies.length > MAX_BODIES)
    refuseOption(`bodies must be a list of up to ${MAX_BODIES}.`);
  const checked = bodies.map(checkSavedBody);
  if (checked.filter((body) => 'scan' in body).length > 1) refuseOption('Only one of the bodies can be the scan.');
  return { format: SCENE_FORMAT, version: VERSION, bodies: checked };
}

/** From parsed JSON. Throws `unsupported-format` or `invalid-option`. */
export function checkSceneFile(json: unknown): SceneFile {
  const { format, version, bodies } = (json ?? {}) as Record<string, unknown>;
  if (format !== SCENE_FORMAT) {
    throw new SkiagramError('unsupported-format', `It is no scene file: those have "format": "${SCENE_FORMAT}".`);
  }
  if (version !== VERSION) {
    throw new SkiagramError('unsupported-format', `Its "version" must be ${VERSION}, the one that this release reads.`);
  }
  const any: Check = (_, value) => value;
  record({ format: any, version: any, bodies: any })('The scene', json);
  return sceneFileOf(bodies);
}

/** From parsed JSON: for each step, the poses of all bodies. Null leaves a body its `own`, and one body needs no list. */
export function checkSequence(json: unknown, own: Pose[]): Pose[][] {
  if (!Array.isArray(json) || !json.length) refuseOption('It must be a list of steps, each with a pose for each body.');
  return json.map((step: unknown, index) => {
    const poses = own.length === 1 && !(Array.isArray(step) && step.length === 1) ? [step] : step;
    if (!Array.isArray(poses) || poses.length !== own.length) {
      refuseOption(`steps[${index}] must be a list of ${own.length}: one pose for each body.`);
    }
    return own.map((pose, k) => readPose(`steps[${index}][${k}]`, poses[k] ?? pose));
  });
}

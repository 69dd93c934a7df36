import { add, subtract, type Vec3 } from '../core/vec.js';
import { checkGeometry } from './check-geometry.js';
import { fieldsOf, refuse, rowsOf, vector } from './fields.js';
import type { Geometry } from './geometry.js';
import { intoBasis, isRotation, rotationOf, type Basis } from './rotation.js';

/** The patient turns about `pivot`, then shifts. All are in LPS, and (0, 0, 0) by default. */
export interface PatientMotion {
  /** Degrees, right-handed, about the fixed x, then y, then z axis. */
  rotation?: Vec3;
  pivot?: Vec3;
  /** Millimetres. */
  translation?: Vec3;
}

/** Point p goes to axes · (p − from) + to. */
interface Rigid {
  axes: Basis;
  from: Vec3;
  to: Vec3;
}

function fromAngles(motion: PatientMotion): Rigid {
  const axes = rotationOf(vector('rotation', motion.rotation ?? [0, 0, 0]));
  const from = vector('pivot', motion.pivot ?? [0, 0, 0]);
  const to = add(from, vector('translation', motion.translation ?? [0, 0, 0]));
  return { axes, from, to };
}

function fromAffine(motion: ArrayLike<number>): Rigid {
  const columns = motion.length === 16 ? rowsOf('motion', motion, 4, 4) : refuse('motion must be 16 numbers.');
  const [x, y, z, to] = columns.map((column) => column.slice(0, 3) as Vec3);
  if (!isRotation([x, y, z]) || columns.some((column, index) => column[3] !== (index === 3 ? 1 : 0))) {
    refuse('motion must be rigid and column-major: its translation belongs in elements 12, 13 and 14.');
  }
  return { axes: [x, y, z], from: [0, 0, 0], to };
}

/**
 * The geometry that shows the volume, where it is, as `geometry` would show it after the patient has moved.
 * The motion may also be a rigid 4 × 4 matrix: 16 numbers in column-major order.
 */
export function movePatient(geometry: Geometry, motion: PatientMotion | ArrayLike<number>): Geometry {
  const { source, direction, center, u, v, ...rest } = checkGeometry(geometry);
  const isMatrix = Array.isArray(motion) || ArrayBuffer.isView(motion);
  const { axes, from, to } = isMatrix
    ? fromAffine(motion as ArrayLike<number>)
    : fromAngles(fieldsOf('motion', motion as PatientMotion));
  const back = (point: Vec3): Vec3 => add(intoBasis(axes, subtract(point, to)), from);
  return checkGeometry({
    ...rest,
    source: source && back(source),
    direction: direction && intoBasis(axes, direction),
    center: back(center),
    u: intoBasis(axes, u),
    v: intoBasis(axes, v),
  });
}

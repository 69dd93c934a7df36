// The X-rays that the scan is compared with. All else about them loads with the first.
import { refuseOption } from '../../core/error.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Pose } from '../../geometry/pose.js';
import type { Registration, XrayView } from '../../register/types.js';
import { isSameJson } from '../check.js';
import type { Translate } from '../strings/translate.js';

/** An X-ray as the viewer holds it. A feature hands its own to `showXrays` in show-xrays.ts. */
export interface Xray extends XrayView {
  name?: string;
  /** One for each frame, where the beam moves. */
  geometries?: Geometry[];
  /** What had to be assumed. */
  notes?: string[];
  /** One more line for the result, given the scan's pose. That of the first X-ray that has one is shown. */
  describe?(pose: Pose, t: Translate, isTrusted: boolean): string | undefined;
  /** The scan's `src` or `volume`. The X-ray is closed when another opens. */
  scanInput?: unknown;
}

export interface AlignOptions {
  /** From the scan or the selected body to the X-rays' world. By default the pose on screen. */
  start?: Pose;
  signal?: AbortSignal;
}

export interface Alignment extends Registration {
  /** The index in `bodies` of the body that was aligned, unless the scan was. */
  body?: number;
}

const isSameXray = (a: XrayView, b: XrayView): boolean =>
  a.image === b.image &&
  a.mask === b.mask &&
  isSameJson([a.geometry, a.frame, a.points], [b.geometry, b.frame, b.points]);

/** Undefined for none. Their pixels are checked when they are shown. */
export function checkXrays(value: readonly XrayView[], before: Xray[] | undefined): Xray[] | undefined {
  if (!Array.isArray(value) || value.length > 2) refuseOption('xrays must be a list of one or two.');
  for (const xray of value) checkGeometry(xray?.geometry);
  // A framework sets its properties again at each render.
  if (value.length === before?.length && value.every((xray, k) => isSameXray(xray, before[k]))) return before;
  return value.length ? [...value] : undefined;
}

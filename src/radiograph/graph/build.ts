import type { ImageSize } from '../../core/image.js';
import type { Exposure } from '../exposure.js';
import type { Look } from '../look.js';
import { TABLE_SIZE } from '../physics/materials.js';
import { METER_SIZE, PATIENT_SIZE_MM } from './auto-window.js';
import { displayed } from './contrast.js';
import { recorded } from './detector.js';
import { addLayers } from './layers.js';
import { pass, type GraphInput, type Pass } from './passes.js';

export interface RadiographGraph {
  /** From 0 (black) to 1 (white). */
  grey: Pass;
  /** The automatic window, which `grey` depends on. */
  window: Pass;
}

/** The factor that brings a volume without units to the size of a patient; 1 for a CT. */
export const sizeScaleOf = ({ relativeSizeMm }: Pick<Exposure, 'relativeSizeMm'>): number =>
  relativeSizeMm ? PATIENT_SIZE_MM / relativeSizeMm : 1;

/** All passes from the rays to the greys. A `size` below that of the integrals gives a quicker, coarser picture. */
export function buildGraph(exposure: Exposure<GraphInput>, look: Look, size: ImageSize): RadiographGraph {
  const { integrals, scout, inserts } = addLayers(exposure, sizeScaleOf(exposure));
  const { kvp, aluminiumMm, copperMm, energyKev } = look;
  const [isRelative, scale] = [!!exposure.relativeSizeMm, sizeScaleOf(exposure)];
  const square = (side: number) => ({ width: side, height: side, channels: 4 }) as const;
  const table = pass('table', 'table', {}, { kvp, aluminiumMm, copperMm, energyKev }, square(TABLE_SIZE));
  const metered = pass('meter', 'metered', { image: integrals, scout }, { isRelative }, square(METER_SIZE));
  const model = { table, metered, hasBone: !isRelative };

  const steady = { ...look, doseMicrogray: null, blurMm: 0 };
  const scoutPitch = exposure.scoutPixelMm.map(
    (mm, axis) => (mm * scale * (axis ? scout.height : scout.width)) / METER_SIZE,
  );
  // The cap on the excess hides the densest bone too, which needs room once little else is left.
  const tone = { isLinear: look.tone === 'linear', boneRoom: 1 + 0.4 * Math.max(look.boneEmphasis, 0) ** 2 };
  const window = pass(
    'window',
    'window',
    { image: recorded(metered, scoutPitch, steady, model, 'meter'), metered },
    tone,
    square(1),
  );

  const ratio = [integrals.width / size.width, integrals.height / size.height];
  const { width, height } = size;
  const isShrunk = width !== integrals.width || height !== integrals.height;
  const image = isShrunk
    ? pass('shrink', 'shrunk', { image: integrals }, { ratio }, { width, height, channels: 2 })
    : integrals;
  const pitch = exposure.pixelMm.map((mm, axis) => mm * scale * ratio[axis]);
  return {
    window,
    grey: displayed(
      recorded(image, pitch, look, { ...model, inserts: inserts && { ...inserts, ratio } }, 'image'),
      Math.sqrt(pitch[0] * pitch[1]),
      look,
      window,
    ),
  };
}

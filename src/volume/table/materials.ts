import type { Vec3 } from '../../core/vec.js';
import { FULL, type Cells } from './cells.js';
import { above, both, cellsIn, countOf, dilate, either, sidewaysOf, thickOf, without, type BitMask } from './masks.js';

/** Densities, as shares of the scan's full value. The Hounsfield units are what they come to in a patient. */
export const DENSITY = {
  /** −960: up to here it is air and its noise. */
  air: 0.04,
  /** −860: above foam, below lung. */
  foam: 0.14,
  /** −750: above compressed foam, and low on the slope of a blurred skin. */
  bedding: 0.25,
  /** −600: above cloth, below a thin shell that the scan has blurred. */
  cloth: 0.4,
  /** −300: below fat. */
  solid: 0.7,
  /** −120: what a cell reaches that flesh fills. */
  fat: 0.88,
  /** +150: above any flesh at the skin. This one is a share of the typical value. */
  flesh: 1.15,
};

/** What each cell holds. */
export interface Materials {
  /** More than air. */
  filled: BitMask;
  /** Holds something denser than cloth. */
  overCloth: BitMask;
  /** Solid, or crossed by something solid. */
  matter: BitMask;
  /** Holds something denser than the scan's typical matter. */
  dense: BitMask;
  /** Matter that is thicker than a shell or a cable, and one cell around it. */
  bulk: BitMask;
  /** The reach of the box that tells thick from thin, in cells. */
  thickReach: Vec3;
  /** Whether the subject is a body of soft tissue, whose bones are therefore never bare. */
  isFlesh: boolean;
  /** Whether that body is at least as thick as a person's limb. */
  isLarge: boolean;
  /** Whether it also spans so many cells that none of its parts passes for a sheet. */
  isPatient: boolean;
}

/** A forearm's cross-section. */
const LIMB_MM2 = 3000;

export function classifyCells(cells: Cells): Materials {
  const { mean, peak, unit, typicalValue, fullValue, widthMm, along, dims, spacing } = cells;
  const sideways = sidewaysOf(along);
  const thickReach = cellsIn(widthMm / 80, cells).map((n, axis) => Math.max(sideways[axis], n)) as Vec3;
  const solid = above(mean, DENSITY.solid * FULL);
  const thick = thickOf(solid, cells, thickReach);
  const typical = (FULL * typicalValue) / fullValue;
  // Soft tissue is thick and even. Its level is left free, as a cone-beam CT's can be far from Hounsfield units.
  const fleshCount = countOf(without(both(thick, above(mean, 0.8 * typical)), above(mean, 1.2 * typical)));
  const leastShare = typicalValue < 1120 ? 0.4 : 0.7;
  const isFlesh =
    unit === 'hu' && typicalValue > 450 && typicalValue < 1400 && fleshCount > leastShare * countOf(solid);
  const sectionMm2 = (countOf(thick) * spacing[0] * spacing[1] * spacing[2]) / (dims[along] * spacing[along]);
  const thickMm = Math.max(...thickReach.map((n, axis) => sideways[axis] * (2 * n + 1) * spacing[axis]));
  const isLarge = isFlesh && sectionMm2 > LIMB_MM2;
  return {
    filled: above(mean, DENSITY.air * FULL),
    overCloth: above(peak, DENSITY.cloth * FULL),
    matter: either(solid, above(peak, DENSITY.fat * FULL)),
    dense: above(peak, DENSITY.flesh * typical),
    bulk: dilate(thick, cells, sideways),
    thickReach,
    isFlesh,
    isLarge,
    isPatient: isLarge && sectionMm2 > (11 * thickMm) ** 2,
  };
}

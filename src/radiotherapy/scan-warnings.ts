import { invert, transformPoint } from '../core/vec.js';
import type { Volume, Warning } from '../volume/volume.js';
import type { Plan } from './plan.js';

export function otherFrame(planFrame: string | undefined, frame: string | undefined, what: string): Warning[] {
  const message = `The plan and the ${what} have different Frame of Reference UIDs. Their coordinates are taken to agree, but may not.`;
  return planFrame && frame && planFrame !== frame ? [{ code: 'other-frame-of-reference', message }] : [];
}

/** Reasons to doubt that a plan was made on this scan. Show them beside any picture of the two together. */
export function scanWarnings({ beams, dicom, uid }: Plan, volume: Volume): Warning[] {
  const frame = volume.dicom?.frameOfReferenceUid;
  const warnings = otherFrame(dicom.frameOfReferenceUid, frame, 'scan');
  if (uid && !(frame && dicom.frameOfReferenceUid)) {
    const message = `The ${frame ? 'plan' : 'scan'} has no Frame of Reference UID, so nothing shows that plan and scan belong together.`;
    warnings.push({ code: 'other-frame-of-reference', message });
  }
  const worldToIndex = invert(volume.indexToWorld);
  const outside = beams.find(({ controlPoints }) =>
    controlPoints.every(({ isocenter }) =>
      transformPoint(worldToIndex, isocenter).some((index, axis) => index < -0.5 || index > volume.dims[axis] - 0.5),
    ),
  );
  if (outside) {
    warnings.push({
      code: 'isocenter-outside',
      message: `The isocentre of beam ${outside.number} lies outside the scan.`,
    });
  }
  const turned = volume.patientPosition && beams.find((beam) => beam.patientPosition !== volume.patientPosition);
  if (turned) {
    const message = `The patient was scanned ${volume.patientPosition}, and lies ${turned.patientPosition} for beam ${turned.number}. The view follows the plan.`;
    warnings.push({ code: 'other-patient-position', message });
  }
  return warnings;
}

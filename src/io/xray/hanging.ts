// Which way up an X-ray's pixels are stored: PS3.3, C.7.6.1.1.1 and C.8.11.4.1.1.
import { dot, type Vec3 } from '../../core/vec.js';
import { cArmAxes, type CArmAngles } from '../../geometry/c-arm.js';
import { AXIS_LETTERS } from '../../geometry/edge-letters.js';
import { refuse } from '../../geometry/fields.js';
import { tagLabel, tagNumbers, tagText, type FrameTags, type TagName } from './xray-tags.js';

/** A direction from its letters, of which the first is the strongest. */
export function directionOf(letters = ''): Vec3 {
  return AXIS_LETTERS.map(([low, high]) => {
    const weight = (letter: string): number => (letters.includes(letter) ? 2 ** -letters.indexOf(letter) : 0);
    return weight(high) - weight(low);
  }) as Vec3;
}

/** The tag that says that the pixels, or the detector, were flipped or turned. */
function reorientingTag(tags: FrameTags): TagName | undefined {
  if (/^Y/i.test(tagText(tags, 'Field of View Horizontal Flip') ?? '')) return 'Field of View Horizontal Flip';
  const turns = ['Field of View Rotation', 'Positioner Isocenter Detector Rotation Angle'] as const;
  return turns.find((name) => Math.abs(tagNumbers(tags, name)[0] % 360) > 0.5);
}

/**
 * Of the eight ways to hang the image, the one nearest to the patient orientation, which describes the pixels as they
 * are stored. The usual one wins a tie, unless the pixels were flipped or turned: that is relative to the detector,
 * and the file does not say how the detector is mounted, so the result may or may not be the usual way.
 */
export function hanging(tags: FrameTags, angles: CArmAngles, orientation = ''): Pick<CArmAngles, 'roll' | 'mirror'> {
  const [right, down] = [0, 1].map((index) => directionOf(orientation.toUpperCase().split('\\')[index]));
  const usual = angles.mirror ?? false;
  const ways = [0, 180, 90, -90].flatMap((roll) => [usual, !usual].map((mirror) => ({ roll, mirror })));
  const fits = ways.map((way) => cArmAxes({ ...angles, ...way })).map((a) => dot(a.right, right) + dot(a.down, down));
  const best = ways.filter((_, i) => fits[i] > Math.max(...fits) - 1e-6);
  const cause = best.length > 1 && reorientingTag(tags);
  if (cause) {
    refuse(
      `${tagLabel(cause)} flips or turns the image, and no ${tagLabel('Patient Orientation')} says how it lies then: ` +
        'give patientOrientation.',
    );
  }
  return best[0];
}

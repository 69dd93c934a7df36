import { collator } from '../../core/collator.js';
import { groupBy } from '../../core/group-by.js';
import { withDetails, type SkiagramError } from '../../core/error.js';
import type { Warning } from '../../volume/volume.js';
import type { Candidate } from '../loader/candidate.js';
import { notAVolume, quote, unsupported } from '../errors.js';
import type { Instance } from './instance.js';
import { readStack } from './read-stack.js';
import type { Stack } from './runs.js';
import { nameStacks } from './stack-names.js';
import { stacksOf } from './stacks.js';

/** Their frames are views or moments, not slices, unless they come with positions. */
const PROJECTIONS = /^(CR|DX|MG|RF|XA|US|NM|RTIMAGE|PX|IO|XC|ES)$/;

const isPlaced = ({ slices }: Stack): boolean => Boolean(slices[0].position);

function isVolume(stack: Stack): boolean {
  const { instance, image, spacing } = stack.slices[0];
  if (stack.slices.length < 2 || image.rows < 2 || image.columns < 2) return false;
  if (isPlaced(stack)) return true;
  // Files with neither a position nor a pixel size are pages of a report.
  return !PROJECTIONS.test(instance.identity.modality ?? '') && (image.frames.length > 1 || Boolean(spacing));
}

function candidateOf(stack: Stack, suffix: string, label: string, strays: Warning[], damaged: Instance[]): Candidate {
  const { description, seriesNumber, identity } = stack.slices[0].instance;
  const title = description || `${identity.modality ?? 'DICOM'} series${seriesNumber ? ` ${seriesNumber}` : ''}`;
  const full = label ? `${title}, ${label}` : title;
  const message = `The series ${quote(title)} repeats its slices, and does not say which belong together. Passes may be mixed.`;
  const warnings = stack.isGuessed ? [...strays, { code: 'mixed-passes', message }] : strays;
  return {
    uid: (identity.seriesUid ?? 'unknown') + suffix,
    description: full,
    modality: identity.modality ?? '',
    slices: stack.slices.length,
    async read(context) {
      // A file cut short before it names its series may well be a slice of this one.
      const broken = damaged.find(({ identity: { seriesUid } }) => !seriesUid || seriesUid === identity.seriesUid);
      if (broken) throw broken.damage;
      return readStack(stack.slices, full, warnings, context);
    },
  };
}

/** The volumes among DICOM files. */
export function dicomCandidates(instances: Instance[]): Candidate[] {
  const keyOf = ({ identity }: Instance): string => identity.seriesUid ?? '';
  const series = groupBy(instances, keyOf)
    .sort(([a], [b]) => a.seriesNumber - b.seriesNumber || collator.compare(keyOf(a), keyOf(b)))
    .map(stacksOf);
  // Beside a true scan, pictures without positions are dose pages and screenshots.
  const hasPlaced = series.flat().some((stack) => isVolume(stack) && isPlaced(stack));
  const damaged = instances.filter(({ damage }) => damage);
  return series.flatMap((all) => {
    const stacks = all.filter((stack) => isVolume(stack) && (isPlaced(stack) || !hasPlaced));
    const [stray, ...more] = all.filter((stack) => !stacks.includes(stack)).flatMap(({ slices }) => slices);
    const message = `${stray?.instance.name}${more.length ? ` and ${more.length} more` : ''} did not fit the series' other slices, and ${more.length ? 'were' : 'was'} left out.`;
    const warnings = stray ? [{ code: 'skipped-files', message }] : [];
    const labels = nameStacks(stacks.map(({ slices }) => slices));
    return stacks.map((stack, i) =>
      candidateOf(stack, stacks.length > 1 ? `#${i + 1}` : '', labels[i], warnings, damaged),
    );
  });
}

/** The error for DICOM files among which there is no volume. */
export function whyNoVolume(instances: Instance[]): SkiagramError {
  const damage = instances.find((instance) => instance.damage)?.damage;
  if (damage) return damage;
  const images = instances.filter(({ image }) => image);
  const plan = instances.find(({ identity }) => identity.modality === 'RTPLAN');
  if (plan && images.every(({ identity }) => identity.modality === 'RTIMAGE')) {
    const error = notAVolume(plan.name, 'is a radiotherapy plan, not a scan', 'Open it together with its CT.');
    return withDetails(error, { hasPlan: true });
  }
  const { name, image, otherKind = 'a DICOM file without an image', identity } = images[0] ?? instances[0];
  if (!image) return notAVolume(name, `is ${otherKind}, not a scan`);
  if (images.every((each) => each.image!.isColour)) {
    return image.frames.length > 1 || images.length > 1
      ? unsupported(name, 'is a colour image, which no CT is')
      : notAVolume(name, 'is a single colour image, not a volume');
  }
  if (images.every((each) => each.image!.frames[0].isLocalizer))
    return notAVolume(name, 'is a scout view, not a volume');
  if (images.length > 1) {
    return notAVolume(
      name,
      `and the other images (${images.length} in all) are no stack of parallel slices in one series`,
    );
  }
  if (image.frames.length > 1)
    return notAVolume(name, `has ${identity.modality ?? 'DICOM'} frames that are no stack of parallel slices`);
  return notAVolume(
    name,
    'is a single image, not a volume',
    'Open all the files of the series, or their folder or zip.',
  );
}

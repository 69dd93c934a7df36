// --labels, and the options that choose among its structures.
import type { Progress } from '../core/progress.js';
import { loadLabels } from '../io/labels/load-labels.js';
import type { Labels, Structure } from '../volume/labels/labels.js';
import { findStructures } from '../volume/labels/match-names.js';
import { selectLabels } from '../volume/labels/select-labels.js';
import type { Volume } from '../volume/volume.js';
import { UsageError, type Arguments } from './arguments.js';
import { findInputs, openInputs, type Inputs } from './input.js';
import type { RENDER } from './options.js';
import { warn } from './terminal.js';

type Args = Arguments<typeof RENDER>;

export interface ChosenStructures {
  labels: Labels;
  /** The files that --labels names, which must not be written over. */
  paths: string[];
  hide?: Structure[];
  isolate?: Structure[];
  masks: Structure[];
}

export async function loadLabelInputs(
  inputs: Inputs,
  volume: Volume,
  headers: Args['header'],
  onProgress: (progress: Progress) => void,
): Promise<Labels> {
  return loadLabels(await openInputs(inputs), { volume, headers, onProgress });
}

/** Each word is a structure's whole name, or else names, patterns and ids with commas between them. */
function parseStructures(flag: string, words: string[], labels: Labels): Structure[] {
  const isName = (word: string): boolean => labels.structures.some(({ name }) => name === word);
  const parts = words.flatMap((word) => (isName(word) ? word : word.split(',').map((part) => part.trim())));
  const keys = parts.map((part) => {
    if (isName(part) || !/^\d+$/.test(part)) return part;
    if (labels.structures.some(({ id }) => id === Number(part))) return Number(part);
    throw new UsageError(`${flag} has ${part}, which is no structure's id. info --labels lists them.`);
  });
  return findStructures(flag, keys, labels);
}

const usesStructures = ({ hide, isolate, masks, mask }: Args): boolean => Boolean(hide ?? isolate ?? masks ?? mask);

/** Where the segmentation is: without --labels, among the scan's own files. Undefined if none is needed. */
export async function findLabelInputs(args: Args, scanInputs: Inputs, isForScene = false): Promise<Inputs | undefined> {
  if (usesStructures(args) || isForScene) return args.labels ? findInputs(args.labels) : scanInputs;
  if (args.labels)
    throw new UsageError('--labels needs --hide, --isolate, --mask or --masks, or a scene that cuts or fills.');
  return undefined;
}

export async function chooseStructures(
  args: Args,
  inputs: Inputs,
  volume: Volume,
  onProgress: (progress: Progress) => void,
): Promise<ChosenStructures> {
  const labels = await loadLabelInputs(inputs, volume, args.header, onProgress);
  for (const { message } of labels.warnings) warn(message);
  const [hide, isolate, named = []] = (['hide', 'isolate', 'mask'] as const).map(
    (option) => args[option] && parseStructures(`--${option}`, args[option], labels),
  );
  for (const [flag, chosen] of Object.entries({ '--hide': hide, '--isolate': isolate })) {
    if (chosen?.every(({ voxels }) => !voxels)) warn(`The structures of ${flag} have no voxels in this scan.`);
  }
  const masks = labels.structures.filter((structure) => named.includes(structure) || (args.masks && structure.voxels));
  return { labels, paths: args.labels ? inputs.paths : [], hide, isolate, masks };
}

/** The volume less what --hide and --isolate take out. */
export async function hideAndIsolate(volume: Volume, { labels, hide, isolate }: ChosenStructures): Promise<Volume> {
  if (!hide && !isolate) return volume;
  return selectLabels(volume, labels, { hide: hide?.map(({ id }) => id), isolate: isolate?.map(({ id }) => id) });
}

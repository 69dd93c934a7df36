export type ErrorCode =
  | 'unsupported-format'
  | 'corrupt-file'
  | 'missing-file'
  | 'not-a-volume'
  | 'ambiguous-series'
  | 'ambiguous-plan'
  | 'too-large'
  | 'invalid-geometry'
  | 'invalid-option'
  | 'network'
  | 'no-webgl'
  | 'disposed';

/** One of several volumes in the input. */
export interface SeriesChoice {
  /** What to pass as `loadVolume`'s `series`: the Series Instance UID, with a suffix for one phase of several. */
  uid: string;
  description: string;
  modality: string;
  slices: number;
}

/** One of several radiotherapy plans in the input. */
export interface PlanChoice {
  /** What to pass as `loadPlan`'s `plan`: the SOP Instance UID. */
  uid: string;
  label: string;
  /** The file's name. */
  file: string;
  beams: number;
}

/** Every failure that the caller or the user can mend. The message names the file or field, and the cause. */
export class SkiagramError extends Error {
  override readonly name = 'SkiagramError';
  readonly code: ErrorCode;
  /** With `ambiguous-series`: what there is to choose from. */
  readonly series?: SeriesChoice[];
  /** With `ambiguous-plan`: the same. */
  readonly plans?: PlanChoice[];

  constructor(
    code: ErrorCode,
    message: string,
    options: { series?: SeriesChoice[]; plans?: PlanChoice[]; cause?: unknown } = {},
  ) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.series = options.series;
    this.plans = options.plans;
  }
}

export function refuseOption(message: string): never {
  throw new SkiagramError('invalid-option', message);
}

/** What our own code needs to know of a failure beyond its code, so that it never reads the message. Not public. */
export interface ErrorDetails {
  /** The options whose values would mend it. */
  needs?: string[];
  /** With `needs: ['view']`: the file has no word of its view, as opposed to one that cannot be used. */
  isViewUnstated?: boolean;
  /** The input holds a radiotherapy plan. */
  hasPlan?: boolean;
  /** The structures to be cut out hold nothing denser than soft tissue. */
  isSoftTissue?: boolean;
}

const details = /* @__PURE__ */ new WeakMap<Error, ErrorDetails>();

export const detailsOf = (error: unknown): ErrorDetails => details.get(error as Error) ?? {};

export function withDetails(error: SkiagramError, known: ErrorDetails): SkiagramError {
  details.set(error, known);
  return error;
}

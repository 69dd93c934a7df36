// The labels that the host or the user asked for. They belong to one scan.
import type { Labels } from '../../volume/labels/labels.js';
import { replaceLabelPoints } from '../landmarks/landmarks.js';
import type { Context, ScanRequest, ScanSource, State } from '../state.js';

export interface SegmentationRequest {
  src: ScanSource | Labels;
  /** The `uid`s of the only files to read. */
  only?: string[];
  /** `src` is the scan's own input, whose other files may or may not be segmentations. */
  isBesideScan?: boolean;
  /** The files were taken for labels by their values alone. */
  isGuess?: boolean;
  /** The input of the scan that they are for: the one that was open or opening when they were asked for, or the first. */
  scanInput?: unknown;
  /** The request whose scan they have been read for, with or without success. */
  openedFor?: ScanRequest;
}

/** It stays the same when a scan is opened again with another series, unit or spacing. */
export const inputOf = (request?: ScanRequest): unknown => request?.src ?? request?.volume;

/** The request for labels, unless it is meant for another scan than the one that is open or opening. */
export function activeLabelRequest({
  labelRequest,
  request,
}: Pick<State, 'labelRequest' | 'request'>): SegmentationRequest | undefined {
  return !labelRequest?.scanInput || labelRequest.scanInput === inputOf(request) ? labelRequest : undefined;
}

/** What the element's `labels` gives. */
export function hostLabels(state: State): ScanSource | Labels | undefined {
  const request = activeLabelRequest(state);
  return request && !request.isBesideScan ? request.src : state.labels;
}

/** The scan may be set after its labels in the same task, and `follow` waits for that. */
export function bindLabelRequests({ state, set, follow }: Context): void {
  follow(['labelRequest', 'request'], async () => {
    const { labelRequest, request } = state;
    if (labelRequest && !labelRequest.scanInput && request)
      set({ labelRequest: { ...labelRequest, scanInput: inputOf(request) } });
  });
}

/** Other labels, or none, with every structure as it is. */
export const withLabels = ({ landmarks }: Pick<State, 'landmarks'>, labels?: Labels): Partial<State> => ({
  labels,
  labelModes: new Map(),
  outlined: new Set(),
  landmarks: replaceLabelPoints(landmarks, labels?.landmarks ?? []),
});

export interface Progress {
  /** What is being done, in a word or two. */
  stage: string;
  /** From 0 to 1 within the stage; undefined where the total is not known. */
  fraction?: number;
}

/** Options of anything that takes a while. An aborted call rejects with the signal's reason. */
export interface TaskOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The context was lost, or the driver refused something that it should not have. */
export class GpuFailure extends Error {
  constructor(
    /** `suspended` is a loss while the page was hidden, which phones cause as a matter of course. */
    readonly kind: 'lost' | 'suspended' | 'memory' | 'driver',
    message: string,
  ) {
    super(message);
  }

  get isLoss(): boolean {
    return this.kind === 'lost' || this.kind === 'suspended';
  }
}

/** Some textures fit, but not all that are needed: smaller ones would not help. */
export class GpuFull extends GpuFailure {}

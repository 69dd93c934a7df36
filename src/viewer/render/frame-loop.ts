// When to draw. A change gets a quick frame on the next animation frame, which is never given up, so that a drag always
// shows something. Once changes stop, the exact frame follows, and the next change aborts it.
import { clamp } from '../../core/math.js';

/** A pause this long ends a motion. */
const REST_MS = 140;
const [SHORTEST_REFRESH_MS, LONGEST_REFRESH_MS] = [1000 / 240, 1000 / 60];

export interface FrameSource {
  /** Whether there is something to draw, and a place where it can be seen. */
  canDraw(): boolean;
  /** Whether another quick frame may start beside so many that are under way. */
  hasRoom(inFlight: number, refreshMs: number): boolean;
  /** Resolves when the device has finished it. */
  drawQuick(): Promise<void>;
  drawExact(signal: AbortSignal): Promise<void>;
  fail(error: unknown): void;
}

export interface FrameLoop {
  /** The picture is out of date. Asks for a quick frame, and then the exact one. */
  redraw(options?: { isMotion?: boolean }): void;
  /** What is on screen can stay until the exact frame is ready. */
  refine(): void;
  /** Whether the last change has had its exact frame. */
  isAtRest(): boolean;
}

export function createFrameLoop(source: FrameSource, lifetime: AbortSignal): FrameLoop {
  let due: 'quick' | 'exact' | undefined;
  let [inFlight, request, lastTick, refreshMs] = [0, 0, 0, LONGEST_REFRESH_MS];
  /** When the view or look last changed, and until when the exact frame waits for more of that. */
  let [movedAt, restAt] = [-Infinity, 0];
  let hasDrawnSinceMove = false;
  let exact: AbortController | undefined;

  function tick(now: number): void {
    if (now > lastTick) refreshMs = clamp(now - lastTick, SHORTEST_REFRESH_MS, refreshMs);
    [request, lastTick] = [0, now];
    if (due !== 'quick' || !source.canDraw() || !source.hasRoom(inFlight, refreshMs)) return advance();
    [due, hasDrawnSinceMove] = ['exact', true];
    inFlight++;
    source
      .drawQuick()
      .catch((error: unknown) => {
        // Whatever disposes something also asks for a new frame.
        if (due === 'quick') return;
        due = undefined;
        source.fail(error);
      })
      .finally(() => {
        inFlight--;
        advance();
      });
  }

  async function drawExact(): Promise<void> {
    const { signal } = (exact = new AbortController());
    try {
      // Changes that are made together are drawn together.
      await undefined;
      const wait = restAt - performance.now();
      if (wait > 0) await new Promise((resume) => setTimeout(resume, wait));
      if (signal.aborted) return;
      await source.drawExact(signal);
    } catch (error) {
      if (!signal.aborted) source.fail(error);
    }
    if (!signal.aborted) [due, exact, movedAt] = [undefined, undefined, -Infinity];
  }

  function advance(): void {
    if (lifetime.aborted || !source.canDraw()) return;
    if (due === 'quick') request ||= requestAnimationFrame(tick);
    else if (due === 'exact' && inFlight === 0 && !exact) void drawExact();
  }

  function ask(kind: 'quick' | 'exact'): void {
    due = due === 'quick' ? due : kind;
    exact?.abort();
    exact = undefined;
    advance();
  }

  lifetime.addEventListener('abort', () => {
    cancelAnimationFrame(request);
    exact?.abort();
  });
  return {
    redraw({ isMotion = false } = {}) {
      if (isMotion) {
        const now = performance.now();
        // A single change need not wait: only one that follows another is part of a motion.
        if (now - movedAt < REST_MS && (hasDrawnSinceMove || restAt > now)) restAt = now + REST_MS;
        [movedAt, hasDrawnSinceMove] = [now, false];
      }
      ask('quick');
    },
    refine: () => ask('exact'),
    isAtRest: () => due === undefined,
  };
}

// The frame loop and the governor, against simulated devices on a simulated clock.
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createFrameLoop } from '../../src/viewer/render/frame-loop.js';
import { createGovernor } from '../../src/viewer/render/governor.js';
import { seeded } from '../support/random.js';

const FULL_PIXELS = 1920 * 1080;
const sleep = (ms) => new Promise((resume) => setTimeout(resume, ms));

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void (vi.useRealTimers(), vi.unstubAllGlobals()));

/**
 * A device that works on one frame at a time, and tells of each `latencyMs` after it is done, give or take a sixth.
 * Gives the loop, and a record of the frames that it starts.
 */
function simulate({ fullMs, latencyMs, hertz = 60, hasTimer = false, hasLatency = true }) {
  const refresh = 1000 / hertz;
  vi.stubGlobal('requestAnimationFrame', (run) => {
    const at = (Math.floor(performance.now() / refresh + 0.1) + 1) * refresh;
    return setTimeout(() => run(at), Math.ceil(at - performance.now()));
  });
  vi.stubGlobal('cancelAnimationFrame', clearTimeout);
  const random = seeded(1);
  const governor = createGovernor({ hasLatency, firstPixels: 160 ** 2 });
  const frames = [];
  const exact = [];
  let [busyUntil, toldAt] = [0, 0];
  const source = {
    canDraw: () => true,
    hasRoom: (inFlight, refreshMs) => inFlight < governor.framesInFlight(refreshMs),
    async drawQuick() {
      const shrink = governor.shrink(FULL_PIXELS, (by) => FULL_PIXELS / by ** 2);
      const [startedAt, workMs] = [performance.now(), (0.2 + fullMs / shrink ** 2) * (0.95 + 0.1 * random())];
      busyUntil = Math.max(busyUntil, startedAt) + workMs;
      toldAt = Math.max(toldAt, busyUntil + (latencyMs * (5 + 2 * random())) / 6);
      frames.push({ shrink, startedAt, shownAt: busyUntil });
      await sleep(toldAt - startedAt);
      const gpuMs = hasTimer ? workMs : undefined;
      governor.record({ cost: FULL_PIXELS / shrink ** 2, startedAt, endedAt: performance.now(), gpuMs });
    },
    async drawExact(signal) {
      exact.push({ startedAt: performance.now(), signal });
      await sleep(fullMs);
    },
    fail: (error) => expect.unreachable(error),
  };
  const loop = createFrameLoop(source, new AbortController().signal);
  async function drag(ms) {
    for (let time = 0; time < ms; time += 4) {
      loop.redraw({ isMotion: true });
      await vi.advanceTimersByTimeAsync(4);
    }
  }
  return { loop, drag, frames, exact };
}

const rateOf = (frames) => (1000 * (frames.length - 1)) / (frames.at(-1).startedAt - frames[0].startedAt);

describe.each([false, true])("with the GPU's own clock: %s", (hasTimer) => {
  describe.each([0, 5, 17, 25, 37, 40])('and a latency of %d ms', (latencyMs) => {
    test.each([2, 8])(
      'a device that takes %d ms is at full size and the screen’s rate by the tenth frame',
      async (fullMs) => {
        const { drag, frames } = simulate({ fullMs, latencyMs, hasTimer });
        await drag(2000);
        expect(new Set(frames.slice(9).map(({ shrink }) => shrink))).toEqual(new Set([1]));
        expect(rateOf(frames.slice(9))).toBeGreaterThan(59);
      },
    );

    test.each([40, 150, 600, 3000])('one that takes %d ms stays fluid, at one size', async (fullMs) => {
      const { drag, frames } = simulate({ fullMs, latencyMs, hasTimer });
      await drag(5000);
      const steady = frames.filter(({ startedAt }) => startedAt > 1500);
      const sizes = steady.map(({ shrink }) => shrink);
      expect(rateOf(steady)).toBeGreaterThan(30);
      expect(sizes.filter((size, k) => k > 0 && size !== sizes[k - 1]).length).toBeLessThanOrEqual(1);
      // It is neither idle nor far behind the pointer.
      expect((rateOf(steady) * fullMs) / sizes.at(-1) ** 2).toBeGreaterThan(550);
      expect(Math.max(...steady.map(({ startedAt, shownAt }) => shownAt - startedAt))).toBeLessThan(90);
    });
  });
});

test.each([300, 1500])(
  'a CPU that takes %d ms is kept busy at over 30 frames a second, at one size',
  async (fullMs) => {
    const { drag, frames } = simulate({ fullMs, latencyMs: 0, hasLatency: false });
    await drag(4000);
    const steady = frames.filter(({ startedAt }) => startedAt > 1000);
    expect(new Set(steady.map(({ shrink }) => shrink)).size).toBe(1);
    expect(rateOf(steady)).toBeGreaterThan(31);
    expect((rateOf(steady) * fullMs) / steady[0].shrink ** 2).toBeGreaterThan(950);
  },
);

test('a fast device keeps up with a screen of 120 Hz', async () => {
  const { drag, frames } = simulate({ fullMs: 3, latencyMs: 17, hertz: 120 });
  await drag(1000);
  expect(rateOf(frames.slice(20))).toBeGreaterThan(115);
});

test('the exact frame follows a single change at once, a motion after a pause, and gives way to the next', async () => {
  const { loop, drag, frames, exact } = simulate({ fullMs: 300, latencyMs: 0 });
  loop.redraw({ isMotion: true });
  loop.redraw({ isMotion: true });
  await vi.advanceTimersByTimeAsync(40);
  expect([frames.length, exact.length, loop.isAtRest()]).toEqual([1, 1, false]);

  await drag(500);
  expect([exact.length, exact[0].signal.aborted]).toEqual([1, true]);
  await vi.advanceTimersByTimeAsync(120);
  expect(exact).toHaveLength(1);
  await vi.advanceTimersByTimeAsync(400);
  expect([exact.length, exact[1].signal.aborted, loop.isAtRest(), vi.getTimerCount()]).toEqual([2, false, true, 0]);
});

test.each([
  // The aim of 29.5 ms ± 5% leaves 8 to 11 ms for pixels at 4,000 a millisecond, and the next size is 9% larger.
  [20, [29_000, 44_000]],
  // No frame can be fluid here, and one of 30% of the fixed cost is at most that much slower than the smallest.
  [40, [44_000, 48_000]],
])('a CPU that needs %i ms for any frame gets its size within ten frames', (fixedMs, [least, most]) => {
  const governor = createGovernor({ hasLatency: false, firstPixels: 160 ** 2, fixedCost: 4000 * fixedMs });
  const costOf = (shrink) => FULL_PIXELS / shrink ** 2;
  let [now, cost] = [0, 0];
  for (let frame = 0; frame < 10; frame++) {
    cost = costOf(governor.shrink(FULL_PIXELS, costOf));
    governor.record({ cost, startedAt: now, endedAt: (now += fixedMs + cost / 4000) });
  }
  expect(cost).toBeGreaterThan(least);
  expect(cost).toBeLessThan(most);
});

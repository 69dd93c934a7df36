import type { Context, State } from '../state.js';
import { observeSize } from '../ui/dom.js';

/**
 * Keeps a small canvas drawn: once for each animation frame in which its size or one of its `inputs` changed, and
 * never while it cannot be seen. The inputs come from the state's `keys`. `draw` works in CSS pixels.
 */
export function redrawOnChange(
  { watch, state, signal }: Context,
  canvas: HTMLCanvasElement,
  keys: (keyof State)[],
  inputs: () => unknown[],
  draw: (ctx: CanvasRenderingContext2D, width: number, height: number) => void,
): void {
  let [width, height, density, request] = [0, 0, 1, 0];
  let drawn: unknown[] = [];
  const wanted = (): unknown[] => [width, height, density, ...inputs()];
  const isDue = (): boolean =>
    !!(width && height && state.isVisible) && wanted().some((input, i) => input !== drawn[i]);

  function paint(): void {
    request = 0;
    if (!isDue()) return;
    drawn = wanted();
    // Setting the size also clears the canvas and its state.
    [canvas.width, canvas.height] = [Math.round(width * density), Math.round(height * density)];
    // This keeps the canvas in main memory, where it survives a GPU reset and does not compete with ray casting.
    const ctx = canvas.getContext('2d', { willReadFrequently: true })!;
    ctx.scale(canvas.width / width, canvas.height / height);
    ctx.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    draw(ctx, width, height);
  }

  function schedule(): void {
    if (isDue()) request ||= requestAnimationFrame(paint);
  }

  observeSize(
    canvas,
    (...size) => {
      [width, height, density] = size;
      schedule();
    },
    signal,
  );
  watch([...keys, 'isVisible'], schedule);
  signal.addEventListener('abort', () => cancelAnimationFrame(request));
}

export const accentOf = (element: Element): string => getComputedStyle(element).getPropertyValue('--accent');

import type { Context } from '../state.js';
import { message } from '../messages/message.js';
import { button, h } from '../ui/dom.js';

/** Shows a bar with Cancel until `signal` aborts, and gives the function that moves the bar. */
export function showVideoProgress(
  { host, t }: Context,
  cancel: () => void,
  signal: AbortSignal,
): (done: number, frameCount: number) => void {
  const root = host.shadowRoot!;
  const title = t('Making the video');
  const bar = h('progress', { 'aria-label': title, value: 0 });
  const cancelButton = button(t('Cancel'), cancel, { 'aria-label': t('Cancel the video') });
  const line = message('video', title, bar, cancelButton);
  // The line keeps its width as the number grows, so Cancel stays under the pointer.
  line.style.width = 'min(28em, 100cqw - 16px)';
  line.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape') return;
    // It would also close a dialog of the host's that the viewer is in.
    event.preventDefault();
    cancel();
  });
  root.querySelector('.messages')!.prepend(line);

  // The focus goes from the menu to Cancel, and afterwards back, unless the user has moved it on.
  const opener = root.activeElement as HTMLElement | null;
  if (opener) cancelButton.focus({ preventScroll: true });
  signal.addEventListener('abort', () => {
    if (root.activeElement === cancelButton) opener?.focus({ preventScroll: true });
    line.remove();
  });
  return (done, frameCount) => {
    Object.assign(bar, { max: frameCount, value: done });
    line.firstChild!.textContent = t('Making frame {number} of {total}', { number: done + 1, total: frameCount });
  };
}

/**
 * A control often removes, hides or disables itself: Dismiss, Close, Cancel. A keyboard's user would then have to start
 * again from the top of the page, so the focus goes to the picture.
 */
export function keepFocus(viewer: HTMLElement): void {
  function check(): void {
    const root = viewer.getRootNode() as ShadowRoot;
    const before = root.activeElement;
    setTimeout(() => {
      const isGone = before && (!before.getClientRects().length || before.matches(':disabled'));
      const isLost = root.activeElement === before || document.activeElement === document.body;
      if (isGone && isLost) viewer.querySelector<HTMLElement>('.surface')!.focus({ preventScroll: true });
    });
  }
  for (const type of ['click', 'keydown']) viewer.addEventListener(type, check, { capture: true });
}

import type { Context } from '../state.js';
import { button, h, iconButton, type Icon } from './dom.js';

/** A heading, or a label and what it does. */
export type MenuItem = string | [label: string, run: () => unknown];

/** A button and the list that it opens. `items` is asked each time. */
export function createMenu(
  context: Context,
  name: Icon,
  label: string,
  items: () => MenuItem[] | Promise<MenuItem[]>,
): HTMLElement[] {
  const list = h('div', { class: `menu ${name}`, role: 'menu', 'aria-label': label, hidden: true });
  const opener = iconButton(name, label, () => (list.hidden ? open().catch(context.fail) : close()), true);
  const choices = (): HTMLElement[] => [...list.querySelectorAll('button')];
  opener.setAttribute('aria-haspopup', 'menu');

  function setOpen(isOpen: boolean): void {
    list.hidden = !isOpen;
    opener.setAttribute('aria-expanded', String(isOpen));
  }

  function close(): void {
    setOpen(false);
    opener.focus();
  }

  function entry(item: MenuItem): HTMLElement {
    if (typeof item === 'string') return h('small', { role: 'presentation' }, item);
    async function choose(): Promise<void> {
      close();
      await (item[1] as () => unknown)();
    }
    return button(item[0], () => choose().catch(context.fail), { role: 'menuitem', tabindex: -1 });
  }

  async function open(first = 0): Promise<void> {
    list.replaceChildren(...(await items()).map(entry));
    setOpen(true);
    choices().at(first)!.focus();
  }

  list.addEventListener('keydown', (event) => {
    const all = choices();
    const at = all.indexOf(event.target as HTMLElement);
    const next = { ArrowDown: (at + 1) % all.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    // Escape would also close a dialog of the host's that the viewer is in.
    if (next !== undefined || event.key === 'Escape') event.preventDefault();
    if (event.key === 'Escape' || event.key === 'Tab') close();
    if (next !== undefined) all.at(next)!.focus();
  });
  opener.addEventListener('keydown', (event) => {
    const first = { ArrowDown: 0, ArrowUp: -1 }[event.key];
    if (first === undefined) return;
    event.preventDefault();
    open(first).catch(context.fail);
  });
  const closeFromOutside = (event: Event): unknown =>
    event.composedPath().some((node) => node === list || node === opener) || setOpen(false);
  document.addEventListener('pointerdown', closeFromOutside, { signal: context.signal, capture: true });
  setOpen(false);
  return [opener, list];
}

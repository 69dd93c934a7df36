// Elements are made node by node: text from a file can never become markup, and Trusted Types have nothing to refuse.

type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;
export type Child = Node | string | false | undefined;

export const present = (children: Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

function fill<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...present(children));
  return element;
}

/** An HTML element. A function under `onclick` becomes a listener for `click`. */
export const h = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] => fill(document.createElement(tag), attributes, children);

export const svg = (tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const ICONS = {
  open: 'M3 7a2 2 0 0 1 2-2h4l2 2h8a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2z',
  add: 'M12 5v14M5 12h14',
  save: 'M12 4v11m-4-4 4 4 4-4M5 19h14',
  settings: 'M4 7h9m4 0h3M4 17h3m4 0h9M13 7a2 2 0 1 0 4 0 2 2 0 1 0-4 0M7 17a2 2 0 1 0 4 0 2 2 0 1 0-4 0',
  context: 'M4 4h7v7H4zM13 4h7v7h-7zM4 13h7v7H4zM13 13h7v7h-7z',
  orbit: 'M12 17c-5 0-9-2.2-9-5s4-5 9-5 9 2.2 9 5c0 1.7-1.5 3.2-4 4.2M9.5 14l3 3-3 3',
  pan: 'M12 3v18M3 12h18M9.5 5.5 12 3l2.5 2.5m-5 13L12 21l2.5-2.5m-9-9L3 12l2.5 2.5m13-5L21 12l-2.5 2.5',
  window: 'M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16v16m0-13h5m-5 3.3h7m-7 3.4h7M12 17h5',
  ruler: 'M3 16 16 3l5 5L8 21zm4-4 2 2m1-5 2 2m1-5 2 2',
  reset: 'M5 5v5h5M5.5 10A7 7 0 1 1 5.5 15',
  close: 'M6 6l12 12M18 6 6 18',
  landmark: 'M12 21s-6-6.5-6-11a6 6 0 0 1 12 0c0 4.5-6 11-6 11zm0-13v4m-2-2h4',
};

export type Icon = keyof typeof ICONS;

export const icon = (name: Icon): SVGElement =>
  svg('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: ICONS[name] }));

export const button = (text: string, onclick: () => unknown, attributes: Attributes = {}): HTMLButtonElement =>
  h('button', { type: 'button', onclick, ...attributes }, text);

/** A button that shows an icon and, with `hasText`, its label where there is room. */
export const iconButton = (name: Icon, label: string, onclick: () => unknown, hasText = false): HTMLButtonElement =>
  h(
    'button',
    { type: 'button', class: 'square', 'aria-label': label, title: label, onclick },
    icon(name),
    hasText && h('span', { class: 'word' }, label),
  );

export function setPressed(element: Element, pressed: boolean): void {
  if (element.getAttribute('aria-pressed') !== String(pressed)) element.setAttribute('aria-pressed', String(pressed));
}

/** Calls `resized` with the element's size in CSS pixels and the screen's density, whenever one of them changes. */
export function observeSize(
  element: Element,
  resized: (width: number, height: number, density: number) => void,
  signal: AbortSignal,
): void {
  const observer = new ResizeObserver(([{ contentRect }]) =>
    resized(contentRect.width, contentRect.height, devicePixelRatio),
  );
  function observe(): void {
    observer.disconnect();
    observer.observe(element);
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', observe, { once: true, signal });
  }
  observe();
  signal.addEventListener('abort', () => observer.disconnect());
}

import type { Projection } from '../../projector/types.js';

export const find = <T extends HTMLElement = HTMLElement>(selector: string, root: ParentNode = document): T =>
  root.querySelector<T>(selector)!;

function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

export function showTable(section: HTMLElement, [heading, ...rows]: string[][]): void {
  const head = element('tr', ...heading.map((text) => element('th', text)));
  function cell(text: string, column: number): HTMLElement {
    const node = element(column ? 'td' : 'th', text);
    // A narrow screen lists each row, with the heading beside every cell.
    node.dataset.heading = heading[column];
    return node;
  }
  const body = rows.map((row) => element('tr', ...row.map(cell)));
  find('.table', section).replaceChildren(element('table', element('thead', head), element('tbody', ...body)));
}

/** From a value to red, green and blue, each from 0 to 255. */
export type Palette = (value: number) => number[];

export const greys =
  (black: number, white: number): Palette =>
  (value) =>
    new Array<number>(3).fill((255 * (value - black)) / (white - black));

/** Black at 0, orange at +limit and blue at −limit. */
export const signed =
  (limit: number): Palette =>
  (value) =>
    (value > 0 ? [255, 170, 70] : [80, 175, 255]).map((full) => full * Math.min(1, Math.abs(value) / limit));

/** A captioned column of images, each with its description. */
export function figure(caption: string, palette: Palette, images: Record<string, Projection>): HTMLElement {
  const canvases = Object.entries(images).map(([name, { width, height, data }]) => {
    const pixels = new ImageData(width, height);
    data.forEach((value, i) => pixels.data.set([...palette(value), 255], 4 * i));
    const canvas = Object.assign(element('canvas'), { width, height });
    // Enlarged voxels stay square; in a reduced image that would add a moiré of its own.
    canvas.classList.toggle('coarse', width <= 128);
    canvas.setAttribute('role', 'img');
    canvas.setAttribute('aria-label', `${caption}: ${name}`);
    canvas.getContext('2d')!.putImageData(pixels, 0, 0);
    return canvas;
  });
  return element('figure', element('figcaption', caption), ...canvases);
}

/** Makes a button copy a section's table, and say so in the element after it. */
export function copyOnClick(button: HTMLElement, section: HTMLElement, markdown: string): void {
  const said = button.nextElementSibling!;
  said.textContent = '';
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(markdown);
      said.textContent = 'Copied.';
    } catch {
      getSelection()?.selectAllChildren(find('.table', section));
      said.textContent = 'The browser keeps the clipboard from this page. The table is selected: copy it yourself.';
    }
  };
}

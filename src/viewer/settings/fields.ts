// lil-gui controllers that read the state and write patches to it.
import type { Controller, GUI } from 'lil-gui';
import type { Context, State } from '../state.js';

/** The least value, the greatest and the step; a step alone; or the choices by their names. */
export type Range = [number, number, number] | number | Record<string, unknown>;

export interface Field<Value> {
  get(): Value;
  put(value: Value): Partial<State>;
  range?: Range;
  /** By default it always shows. */
  when?(): unknown;
}

export interface Folder {
  gui: GUI;
  add<Value>(name: string, field: Field<Value>): Controller;
  button(name: string, run: () => unknown, when?: () => unknown): void;
}

const decimalsOf = (step: number): number => Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));

/** Its controllers are brought up to date at each change of `keys`. */
export function addFolder(context: Context, parent: GUI, title: string, keys: (keyof State)[]): Folder {
  const gui = parent.addFolder(title);
  const keepFresh = (controller: Controller, when?: () => unknown): void =>
    context.watch(keys, () => {
      const isShown = !when || !!when();
      controller.show(isShown);
      if (isShown) controller.updateDisplay();
    });
  return {
    gui,
    add(name, { get, put, range, when }) {
      const target = Object.defineProperty({ value: get() }, 'value', {
        get,
        set(value) {
          try {
            context.set(put(value));
          } catch (error) {
            context.set({ hint: { text: (error as Error).message } });
          }
        },
      }) as { value: number };
      const step = Array.isArray(range) ? range[2] : range;
      const controller = Array.isArray(range)
        ? gui.add(target, 'value', ...range)
        : gui.add(target, 'value', typeof range === 'object' ? range : undefined);
      if (typeof step === 'number') controller.step(step).decimals(decimalsOf(step));
      keepFresh(controller.name(name), when);
      return controller;
    },
    button: (name, run, when) => keepFresh(gui.add({ run }, 'run').name(name), when),
  };
}

// Old and faulty GPUs, imitated over the browser's real WebGL2: every draw that is let through is a real one.

export interface Faults {
  /** Extensions that the device does not have. */
  missing?: string[];
  /** Extensions that it claims, but that do nothing. */
  broken?: string[];
  max3dSize?: number;
  max2dSize?: number;
  /** The most texels in one 3D texture. */
  maxTexels?: number;
  /** The most texels in all 3D textures together. */
  totalTexels?: number;
  /** A 3D texture beyond those limits loses the context instead of raising an error. */
  losesWhenFull?: boolean;
  /** The name that the driver gives. */
  renderer?: string;
  noWebgl?: boolean;
}

const FILTERS = ['OES_texture_float_linear', 'EXT_texture_norm16'];
const FLOAT_TARGETS = ['EXT_color_buffer_float', 'EXT_color_buffer_half_float', 'EXT_float_blend'];

export const DEVICES = {
  plain: {},
  phone: { missing: ['OES_texture_float_linear', 'EXT_float_blend'] },
  minimal: { missing: [...FILTERS, ...FLOAT_TARGETS], max3dSize: 256, max2dSize: 2048 },
  lying: { broken: [...FILTERS, 'EXT_color_buffer_float'] },
  noWebgl: { noWebgl: true },
} satisfies Record<string, Faults>;

declare global {
  /** In the page: what the library has done with WebGL, workers and the canvas's listeners. */
  const gpu: {
    contexts: WebGL2RenderingContext[];
    draws: number;
    /** Called before each draw. */
    onDraw?: () => void;
    /** Loses every context. */
    lose(): void;
    /** What has been made and not freed, by kind; empty when nothing is left. */
    alive(): Record<string, number>;
  };
}

/** Runs in the page, before the library. */
export function imitate(faults: Faults) {
  const { missing = [], broken = [], maxTexels = Infinity, totalTexels = Infinity } = faults;
  const GL = WebGL2RenderingContext.prototype;
  const things = new Map<unknown, { kind: string; gl?: WebGL2RenderingContext; texels?: number }>();
  const alive = () => [...things.values()].filter(({ gl }) => !gl?.isContextLost());
  const state: typeof gpu = {
    contexts: [],
    draws: 0,
    lose: () => state.contexts.forEach((gl) => gl.getExtension('WEBGL_lose_context')?.loseContext()),
    alive: () => alive().reduce((counts, { kind }) => ({ ...counts, [kind]: (counts[kind] ?? 0) + 1 }), {}),
  };
  Object.assign(globalThis, { gpu: state });

  function patch(owner: any, name: string, replacement: (this: any, real: () => any, ...args: any[]) => any) {
    const original = owner[name];
    owner[name] = function (...args: unknown[]) {
      return replacement.call(this, () => original.apply(this, args), ...args);
    };
  }

  for (const canvas of [HTMLCanvasElement.prototype, OffscreenCanvas.prototype]) {
    patch(canvas, 'getContext', (real, kind) => {
      if (!kind.startsWith('webgl')) return real();
      const gl = faults.noWebgl ? null : real();
      if (gl && !state.contexts.includes(gl)) state.contexts.push(gl);
      return gl;
    });
  }
  patch(GL, 'getExtension', (real, name) => (missing.includes(name) ? null : broken.includes(name) ? {} : real()));
  patch(GL, 'getParameter', function (real, name) {
    if (name === this.RENDERER && faults.renderer) return faults.renderer;
    const limit = { [this.MAX_3D_TEXTURE_SIZE]: faults.max3dSize, [this.MAX_TEXTURE_SIZE]: faults.max2dSize }[name];
    return limit ?? real();
  });

  let error = 0;
  patch(GL, 'getError', (real) => ([error] = [0, error])[1] || real());
  patch(GL, 'texStorage2D', function (real, ...args) {
    if (Math.max(...args.slice(3)) > (faults.max2dSize ?? Infinity)) error = this.INVALID_VALUE;
    else real();
  });
  patch(GL, 'texStorage3D', function (real, ...args) {
    const [width, height, depth] = args.slice(3);
    const texels = width * height * depth;
    // Some drivers take R16 without being asked for its extension.
    if (args[2] === 0x822a && broken.includes('EXT_texture_norm16')) return;
    const used = alive().reduce((sum, thing) => sum + (thing.texels ?? 0), 0);
    if (Math.max(width, height, depth) > (faults.max3dSize ?? Infinity)) error = this.INVALID_VALUE;
    else if (texels <= maxTexels && used + texels <= totalTexels) {
      Object.assign(things.get(this.getParameter(this.TEXTURE_BINDING_3D)) ?? {}, { texels });
      real();
    } else if (faults.losesWhenFull) state.lose();
    else error = this.OUT_OF_MEMORY;
  });
  patch(GL, 'drawArrays', (real) => {
    state.draws++;
    state.onDraw?.();
    real();
  });

  for (const kind of ['Texture', 'Framebuffer', 'Renderbuffer', 'Buffer', 'Program', 'Shader', 'VertexArray', 'Sync']) {
    patch(GL, kind === 'Sync' ? 'fenceSync' : `create${kind}`, function (real) {
      const thing = real();
      things.set(thing, { kind, gl: this });
      return thing;
    });
    patch(GL, `delete${kind}`, (real, thing) => {
      things.delete(thing);
      real();
    });
  }
  patch(EventTarget.prototype, 'addEventListener', (real, type, listener) => {
    if (type.startsWith('webgl')) things.set(listener, { kind: 'listener' });
    real();
  });
  patch(EventTarget.prototype, 'removeEventListener', (real, _, listener) => {
    things.delete(listener);
    real();
  });
  globalThis.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      things.set(this, { kind: 'Worker' });
    }
    override terminate() {
      things.delete(this);
      super.terminate();
    }
  };
}

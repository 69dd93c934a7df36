import { createProgramInfo, setUniforms, type ProgramInfo } from 'twgl.js';
import cover from '../../glsl/cover.vert.glsl';
import { pause } from '../core/pause.js';
import { createTurns, type InTurn } from '../core/turns.js';

/** The context was lost, or the driver refused something that it should not have. */
export class GpuFailure extends Error {
  constructor(
    /** `suspended` is a loss while the page was hidden, which phones cause as a matter of course. */
    readonly kind: 'lost' | 'suspended' | 'memory' | 'driver',
    message: string,
  ) {
    super(message);
  }

  get isLoss(): boolean {
    return this.kind === 'lost' || this.kind === 'suspended';
  }
}

/** Pixels of a target. Row 0 is the first in memory, and `gl_FragCoord.y` counts rows. */
export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Surface {
  framebuffer: WebGLFramebuffer;
  width: number;
  height: number;
}

export type Uniforms = Record<string, number | boolean | ArrayLike<number> | WebGLTexture>;

// Asking enables them. Whether they work is found out by drawing.
const EXTENSIONS = ['EXT_color_buffer_float', 'OES_texture_float_linear', 'EXT_texture_norm16'];

const isHidden = (): boolean => globalThis.document?.hidden === true;

/** Waits between two looks at a fence. Each look costs two processes some work, so a long wait gets fewer. */
async function nap(waitedMs: number): Promise<void> {
  const ms = Math.min(1 + waitedMs / 6, 8);
  // A hidden tab gets one timer a second. A pause between short timers keeps nested ones from stretching to 4 ms.
  if (!isHidden()) await new Promise((resume) => setTimeout(resume, ms));
  if (isHidden() || ms < 4) await pause();
}

/** The complete text of one variant of a shader. */
export function shaderText(source: string, flags: string[] = []): string {
  return ['#version 300 es', ...flags.map((flag) => `#define ${flag}`), source].join('\n');
}

/** A WebGL2 context from when it is taken into use until it is lost or closed, with everything made in it. */
export class Device {
  /** How targets hold floats. `probeTarget` sets it. */
  target: 'float' | 'integer' = 'float';
  readonly name: string;
  /** Whether the name is that of a renderer that runs on the CPU. */
  readonly isSoftware: boolean;
  readonly extensions: ReadonlySet<string>;
  readonly max3dSize: number;
  readonly maxTargetSize: number;
  /** Runs work after all earlier exclusive work, so that the time it measures is its own. */
  readonly exclusive: InTurn = createTurns();

  private readonly programs = new Map<string, Map<string, ProgramInfo>>();
  private readonly releases = new Set<() => void>();
  private ended = false;
  private endedWhileHidden = false;
  /** An error of a draw or read that `checked` found waiting. */
  private earlierError = 0;

  constructor(readonly gl: WebGL2RenderingContext) {
    const end = (): void => void ([this.ended, this.endedWhileHidden] = [true, isHidden()]);
    gl.canvas.addEventListener('webglcontextlost', end);
    this.own(() => gl.canvas.removeEventListener('webglcontextlost', end));

    this.extensions = new Set(EXTENSIONS.filter((name) => gl.getExtension(name)));
    const renderer = String(gl.getParameter(gl.RENDERER));
    const debug = renderer.startsWith('WebKit') && gl.getExtension('WEBGL_debug_renderer_info');
    this.name = debug ? String(gl.getParameter(debug.UNMASKED_RENDERER_WEBGL)) : renderer;
    this.isSoftware = /swiftshader|llvmpipe|softpipe|software|basic render/i.test(this.name);
    this.max3dSize = gl.getParameter(gl.MAX_3D_TEXTURE_SIZE);
    this.maxTargetSize = Math.min(
      gl.getParameter(gl.MAX_TEXTURE_SIZE),
      ...(gl.getParameter(gl.MAX_VIEWPORT_DIMS) ?? []),
    );
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    gl.disable(gl.DITHER);
  }

  get lost(): boolean {
    return this.ended || this.gl.isContextLost();
  }

  throwIfLost(): void {
    if (!this.lost) return;
    throw new GpuFailure(this.endedWhileHidden && !isHidden() ? 'suspended' : 'lost', 'The WebGL context was lost.');
  }

  /** Registers a GPU object's deletion. It runs once: when the result is called, or when the device closes. */
  own(release: () => void): () => void {
    this.releases.add(release);
    return () => {
      if (this.releases.delete(release)) release();
    };
  }

  /** Runs `allocate`, and throws if the driver refused. This waits for the driver: keep it out of frames. */
  checked(what: string, allocate: () => void): void {
    this.throwIfLost();
    this.earlierError = this.gl.getError() || this.earlierError;
    allocate();
    this.throwOn(this.gl.getError(), what);
  }

  /** Throws if a draw or a read has failed since the last call. This too waits for the driver. */
  checkDraws(): void {
    const error = this.gl.getError() || this.earlierError;
    this.earlierError = 0;
    this.throwOn(error, 'a draw');
  }

  private throwOn(error: number, what: string): void {
    const { gl } = this;
    this.throwIfLost();
    if (error === gl.OUT_OF_MEMORY) throw new GpuFailure('memory', `The GPU has no room for ${what}.`);
    if (error !== gl.NO_ERROR) throw new GpuFailure('driver', `The GPU refused ${what} (0x${error.toString(16)}).`);
  }

  /** A fragment shader, compiled once for each set of flags. A flag is a macro that the shader tests with `#ifdef`. */
  program(source: string, flags: string[] = []): ProgramInfo {
    this.throwIfLost();
    const all = this.target === 'integer' ? [...flags, 'INTEGER_TARGET'] : flags;
    const variants = this.programs.get(source) ?? new Map<string, ProgramInfo>();
    const key = all.join();
    if (!variants.has(key)) this.programs.set(source, variants.set(key, this.compile(shaderText(source, all))));
    return variants.get(key)!;
  }

  private compile(fragment: string): ProgramInfo {
    const { gl } = this;
    let log = '';
    let info: ProgramInfo | null = null;
    try {
      info = createProgramInfo(gl, [shaderText(cover), fragment], { errorCallback: (message) => (log += message) });
    } catch (error) {
      log += String(error);
    }
    this.throwIfLost();
    if (!info) throw new GpuFailure('driver', `A shader did not compile: ${log}`);
    const { program } = info;
    for (const shader of gl.getAttachedShaders(program) ?? []) gl.deleteShader(shader);
    this.own(() => gl.deleteProgram(program));
    return info;
  }

  /** Runs a program for each pixel of the surface, or of a region of it. It sets all the state that it needs. */
  draw(program: ProgramInfo, uniforms: Uniforms, surface: Surface, region?: Region): void {
    const { gl } = this;
    this.throwIfLost();
    gl.bindFramebuffer(gl.FRAMEBUFFER, surface.framebuffer);
    gl.viewport(region?.x ?? 0, region?.y ?? 0, (region ?? surface).width, (region ?? surface).height);
    gl.useProgram(program.program);
    setUniforms(program, uniforms);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  /** Resolves when the GPU has done all that was asked of it so far, without blocking the page. */
  async finish(): Promise<void> {
    const { gl } = this;
    this.throwIfLost();
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (!fence) throw new GpuFailure('lost', 'The WebGL context was lost.');
    const release = this.own(() => gl.deleteSync(fence));
    gl.flush();
    try {
      const start = performance.now();
      do {
        await nap(performance.now() - start);
        this.throwIfLost();
      } while (gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED);
    } finally {
      release();
    }
  }

  /** Deletes everything made here, last first. */
  close(): void {
    this.ended = true;
    // A program in use is only flagged for deletion.
    this.gl.useProgram(null);
    for (const release of [...this.releases].reverse()) release();
    this.releases.clear();
  }
}

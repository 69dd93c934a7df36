import { createProgramInfoFromProgram, setUniforms, type ProgramInfo } from 'twgl.js';
import cover from '../../glsl/gl/cover.vert.glsl';
import type { ImageSize, Region } from '../core/image.js';
import { createTaskQueue, type Enqueue } from '../core/task-queue.js';
import { GpuFailure } from './failure.js';
import { fence, isHidden } from './fence.js';

/** What is drawn into. The framebuffer of the context's own canvas is null. */
export interface DrawSurface extends ImageSize {
  framebuffer: WebGLFramebuffer | null;
}

export type Uniforms = Record<string, number | boolean | ArrayLike<number> | WebGLTexture>;

// Asking enables them. Whether they work is found out by drawing.
const EXTENSIONS = ['EXT_color_buffer_float', 'OES_texture_float_linear', 'EXT_texture_norm16'];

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
  readonly timerQuery: { TIME_ELAPSED_EXT: number } | null;
  /** Only one timer query may run at a time. */
  isTiming = false;
  /** Runs work after all earlier exclusive work, so that the time it measures is its own. */
  readonly exclusive: Enqueue = createTaskQueue();

  private readonly programs = new Map<string, Map<string, Promise<ProgramInfo>>>();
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
    this.timerQuery = gl.getExtension('EXT_disjoint_timer_query_webgl2');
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

  /**
   * A fragment shader, linked once for each set of flags. A flag is a macro that the shader tests with `#ifdef`.
   * Direct3D 11 compiles slowly, so ask for several at once: they link side by side, and the page is not blocked.
   */
  program(source: string, flags: string[] = []): Promise<ProgramInfo> {
    const all = this.target === 'integer' ? [...flags, 'INTEGER_TARGET'] : flags;
    const variants = this.programs.get(source) ?? new Map<string, Promise<ProgramInfo>>();
    const key = all.join();
    if (!variants.has(key)) this.programs.set(source, variants.set(key, this.link(shaderText(source, all))));
    return variants.get(key)!;
  }

  /** Not twgl's `createProgramAsync`, which never settles if the context is lost meanwhile. */
  private async link(fragment: string): Promise<ProgramInfo> {
    const { gl } = this;
    this.throwIfLost();
    const program = gl.createProgram();
    const release = this.own(() => gl.deleteProgram(program));
    const shaders = [shaderText(cover), fragment].map((text, k) => {
      const shader = gl.createShader(k ? gl.FRAGMENT_SHADER : gl.VERTEX_SHADER);
      this.throwIfLost();
      gl.shaderSource(shader!, text);
      gl.compileShader(shader!);
      gl.attachShader(program, shader!);
      // It lives for as long as it is attached.
      gl.deleteShader(shader);
      return shader!;
    });
    gl.linkProgram(program);
    // Asking for the link's status blocks, so the other links are started first. A hidden tab's timers are too slow.
    await undefined;
    const parallel = gl.getExtension('KHR_parallel_shader_compile');
    while (parallel && !this.lost && !isHidden() && !gl.getProgramParameter(program, parallel.COMPLETION_STATUS_KHR)) {
      await new Promise((resume) => setTimeout(resume, 2));
    }
    // With no way to ask, at least the GPU's other work is let finish.
    if (!parallel) await fence(this);
    try {
      if (gl.getProgramParameter(program, gl.LINK_STATUS)) return createProgramInfoFromProgram(gl, program);
    } finally {
      this.throwIfLost();
    }
    const log = gl.getShaderInfoLog(shaders[1]) || gl.getProgramInfoLog(program);
    release();
    throw new GpuFailure('driver', `A shader did not compile: ${log}`);
  }

  /** Runs a program for each pixel of the surface, or of a region of it. It sets all the state that it needs. */
  draw(program: ProgramInfo, uniforms: Uniforms, surface: DrawSurface, region?: Region): void {
    const { gl } = this;
    this.throwIfLost();
    gl.bindFramebuffer(gl.FRAMEBUFFER, surface.framebuffer);
    gl.viewport(region?.x ?? 0, region?.y ?? 0, (region ?? surface).width, (region ?? surface).height);
    gl.useProgram(program.program);
    setUniforms(program, uniforms);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  /** Deletes everything made here, last first. */
  close(): void {
    this.ended = true;
    // A program in use is only flagged for deletion.
    this.gl.useProgram(null);
    for (const release of [...this.releases].reverse()) release();
    this.releases.clear();
    this.gl.canvas.width = this.gl.canvas.height = 1;
  }
}

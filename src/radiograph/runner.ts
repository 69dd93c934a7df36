import type { Engine, Plane } from './passes.js';

/** Runs graphs, one at a time. It keeps their images, and skips each pass whose inputs and uniforms are as before. */
export interface Runner {
  run(graph: Plane): Promise<Float32Array>;
  dispose(): void;
}

interface Slot<Image> {
  image: Image;
  /** What the image was made from: an array, or a description of its pass. */
  origin?: Float32Array | string;
  version: number;
}

/** A drag alternates among a few sizes. Beyond these limits, the size that was used longest ago is freed. */
const MAX_SIZES = 4;
const MAX_PIXELS = 2 ** 23;

export function createRunner<Image>(engine: Engine<Image>): Runner {
  const sizes = new Map<string, { pixels: number; slots: Map<string, Slot<Image>> }>();
  let clock = 0;

  function free(size: string): void {
    for (const { image } of sizes.get(size)!.slots.values()) engine.free(image);
    sizes.delete(size);
  }

  function slotsFor({ width, height }: Plane): Map<string, Slot<Image>> {
    const size = `${width} ${height}`;
    const entry = sizes.get(size) ?? { pixels: width * height, slots: new Map() };
    sizes.delete(size);
    let pixels = entry.pixels;
    [...sizes].reverse().forEach(([other, kept], age) => {
      if ((pixels += kept.pixels) > MAX_PIXELS || age + 1 >= MAX_SIZES) free(other);
    });
    sizes.set(size, entry);
    return entry.slots;
  }

  async function run(graph: Plane): Promise<Float32Array> {
    const slots = slotsFor(graph);
    const done = new Map<Plane, Slot<Image>>();

    async function update(plane: Plane): Promise<Slot<Image>> {
      const key = `${plane.name} ${plane.width} ${plane.height}`;
      let slot = slots.get(key);
      if ('data' in plane) {
        if (slot?.origin === plane.data) return slot;
        slots.set(key, (slot = { image: engine.load(plane, slot?.image), origin: plane.data, version: ++clock }));
        return slot;
      }
      const inputs: Record<string, Image> = {};
      let origin = JSON.stringify(plane.uniforms);
      for (const [name, input] of Object.entries(plane.inputs)) {
        if (!done.has(input)) done.set(input, await update(input));
        inputs[name] = done.get(input)!.image;
        origin += ` ${done.get(input)!.version}`;
      }
      if (!slot) slots.set(key, (slot = { image: engine.create(plane), version: 0 }));
      if (slot.origin === origin) return slot;
      // A pass that is aborted leaves half an image.
      slot.origin = undefined;
      await engine.run(plane, inputs, slot.image);
      return Object.assign(slot, { origin, version: ++clock });
    }

    return engine.read((await update(graph)).image);
  }

  return { run, dispose: () => [...sizes.keys()].forEach(free) };
}

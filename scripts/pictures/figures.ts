// Radiographs of the synthetic chest, side by side, as the library makes them.
import { writeFileSync } from 'node:fs';
import { encode as encodeJpeg } from 'jpeg-js';
import { fitView, viewAngles, type ViewName } from '../../src/geometry/views.js';
import { createProjector, radiograph } from '../../src/index.js';
import { encodePng } from '../../src/io/write/png.js';
import { buildChest } from '../../src/phantom/chest/build.js';
import { PRESETS, type Preset } from '../../src/radiograph/look.js';

const JPEG_QUALITY = 88;

export async function drawFigures(): Promise<void> {
  const { volume } = buildChest();
  const projector = await createProjector(volume);

  async function strip(
    side: number,
    panels: [ViewName, Preset][],
  ): Promise<Record<'width' | 'height', number> & { data: Uint8Array }> {
    const width = side * panels.length;
    const data = new Uint8Array(4 * width * side);
    for (const [panel, [name, preset]] of panels.entries()) {
      const view = fitView(volume, { ...viewAngles(name), width: side, height: side });
      const { rgba } = await radiograph(projector, view, preset, { oversampling: 2 });
      for (let row = 0; row < side; row++) {
        data.set(rgba.subarray(4 * side * row, 4 * side * (row + 1)), 4 * (width * row + side * panel));
      }
    }
    return { width, height: side, data };
  }

  try {
    const presets = await strip(
      300,
      (Object.keys(PRESETS) as Preset[]).map((preset) => ['PA', preset]),
    );
    writeFileSync(
      'docs/images/presets.png',
      encodePng({ ...presets, data: presets.data.filter((_, i) => i % 4 === 0) }),
    );
    const views = await strip(540, [
      ['PA', 'radiograph'],
      ['left-lateral', 'radiograph'],
    ]);
    writeFileSync('docs/images/synthetic-chest.jpg', encodeJpeg(views, JPEG_QUALITY).data);
  } finally {
    projector.dispose();
  }
}

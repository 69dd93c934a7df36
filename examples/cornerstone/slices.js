// Plain Cornerstone3D. Its crosshair is where three planes meet, so there are three viewports.
import { Enums, init, RenderingEngine, setVolumesForViewports } from '@cornerstonejs/core';
import * as tools from '@cornerstonejs/tools';

const PLANES = ['axial', 'coronal', 'sagittal'];

init();
tools.init();
tools.addTool(tools.CrosshairsTool);
tools.addTool(tools.StackScrollTool);

/** Shows the volume in the elements that are named after `PLANES`, and gives their CrosshairsTool. */
export async function showSlices({ volumeId }) {
  const engine = new RenderingEngine('slices');
  engine.setViewports(
    PLANES.map((orientation) => ({
      viewportId: orientation,
      type: Enums.ViewportType.ORTHOGRAPHIC,
      element: document.getElementById(orientation),
      defaultOptions: { orientation },
    })),
  );
  await setVolumesForViewports(engine, [{ volumeId }], PLANES);
  addEventListener('resize', () => engine.resize());

  const group = tools.ToolGroupManager.createToolGroup('slices');
  for (const id of PLANES) {
    engine.getViewport(id).setProperties({ voiRange: { lower: -1000, upper: 700 } });
    group.addViewport(id, engine.id);
  }
  const { Primary, Wheel } = tools.Enums.MouseBindings;
  group.addTool(tools.CrosshairsTool.toolName, { getReferenceLineColor: () => '#6fc3f7' });
  group.addTool(tools.StackScrollTool.toolName);
  group.setToolActive(tools.CrosshairsTool.toolName, { bindings: [{ mouseButton: Primary }] });
  group.setToolActive(tools.StackScrollTool.toolName, { bindings: [{ mouseButton: Wheel }] });
  engine.render();
  return group.getToolInstance(tools.CrosshairsTool.toolName);
}

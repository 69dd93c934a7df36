import { eventTarget } from '@cornerstonejs/core';
import { Enums } from '@cornerstonejs/tools';

/** Both are in LPS millimetres. Each side moves the other only while they differ, so no change comes back. */
export function keepInStep(viewer, crosshairs) {
  const differs = (point) => !point || point.some((mm, axis) => Math.abs(mm - crosshairs.toolCenter[axis]) > 0.01);
  const middle = [...crosshairs.toolCenter];

  function moveIsocenter() {
    if (differs(viewer.view.isocenter)) viewer.view = { isocenter: [...crosshairs.toolCenter] };
  }
  moveIsocenter();
  eventTarget.addEventListener(Enums.Events.CROSSHAIR_TOOL_CENTER_CHANGED, moveIsocenter);

  viewer.addEventListener('drr-change', ({ detail }) => {
    const isocenter = detail.view.isocenter ?? middle;
    if (differs(isocenter)) crosshairs.setToolCenter([...isocenter]);
  });
}

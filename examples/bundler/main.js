import 'skiagram/element';
import { createProjector, fitView, loadVolume, radiograph } from 'skiagram';

const volume = await loadVolume('ct.zip');
document.querySelector('drr-viewer').volume = volume;

// The same scan from the side, without the element.
const projector = await createProjector(volume);
const { rgba } = await radiograph(projector, fitView(volume, { view: 'left-lateral', width: 256, height: 256 }));
projector.dispose();
const context = document.querySelector('canvas').getContext('2d');
context.putImageData(new ImageData(rgba, 256), 0, 0);

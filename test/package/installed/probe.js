// Runs in each host, beside its example. It reaches each kind of file that the package loads by URL.
import { createProjector, loadVolume, radiograph, removeTable } from 'skiagram';
import { fromDicomXray } from 'skiagram/conventions';
import { sheppLogan } from 'skiagram/lab';

/** A DICOM file of one attribute: (0008,0060) Modality, DX. It can be parsed, but has no geometry. */
const BARE_XRAY = new TextEncoder().encode(`${'\0'.repeat(128)}DICM\x08\0\x60\0CS\x02\0DX`);

globalThis.probe = async ({ scan, geometry, backends }) => {
  const volume = await loadVolume(scan);
  const views = [];
  for (const backend of backends) {
    const projector = await createProjector(volume, { backend });
    const { data } = await projector.project(geometry);
    const { rgba } = await radiograph(projector, geometry);
    const { backend: taken, reasons } = projector.info;
    views.push({ backend: taken, reasons, integrals: [...data], greys: new Set(rgba).size });
    projector.dispose();
  }
  return {
    views,
    phantom: (await sheppLogan(16)).dims,
    keepsGrid: (await removeTable(volume)).data.length === volume.data.length,
    xray: await fromDicomXray(BARE_XRAY).catch((error) => error.code),
  };
};

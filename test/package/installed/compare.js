// Runs in a page and in Node.
import { createProjector, fitView, loadVolume } from 'skiagram';

/** The worst difference of each volume's projection from that of the files, as a share of the peak. */
export async function compare(files, volumes) {
  const loaded = await loadVolume(files);
  const geometry = fitView(loaded, { primary: 25, secondary: 15, width: 48, height: 40 });
  async function project(volume) {
    const projector = await createProjector(volume, { backend: 'cpu' });
    const { data } = await projector.project(geometry);
    projector.dispose();
    return data;
  }
  const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
  const expected = await project(loaded);
  const peak = Math.max(...expected);
  const found = { peak, warnings: codesOf(loaded) };
  for (const [name, volume] of Object.entries(volumes)) {
    const worst = (await project(volume)).reduce((most, mm, i) => Math.max(most, Math.abs(mm - expected[i])), 0);
    found[name] = { error: worst / peak, warnings: codesOf(volume) };
  }
  return found;
}

// index.html: one viewer, on the files that `?src=URL` names or else on the synthetic chest.
// `air` and `water` give that scan's levels.
import { DrrViewer } from '../viewer/drr-viewer.js';

customElements.define('drr-viewer', DrrViewer);

const viewer = document.querySelector<DrrViewer>('drr-viewer')!;
const query = new URLSearchParams(location.search);
const sources = query.getAll('src').filter(Boolean);
viewer.src = sources.length > 1 ? sources : (sources[0] ?? 'builtin:chest');
if (query.has('air') || query.has('water')) {
  // As an attribute, so that a bad value is shown rather than thrown.
  const [air, water] = ['air', 'water'].map((name) => Number(query.get(name) || NaN));
  viewer.setAttribute('levels', JSON.stringify({ air, water }));
}

// index.html: one viewer, on the files that `?src=URL` names or else on the synthetic chest.
import { DrrViewer } from '../viewer/drr-viewer.js';

customElements.define('drr-viewer', DrrViewer);

const sources = new URLSearchParams(location.search).getAll('src').filter(Boolean);
document.querySelector<DrrViewer>('drr-viewer')!.src = sources.length > 1 ? sources : (sources[0] ?? 'builtin:chest');

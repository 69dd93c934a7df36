// index.html: one viewer, with the examples, that also works offline.
import { fetchDefaults } from '../io/net/fetch-defaults.js';
import { DrrViewer } from '../viewer/drr-viewer.js';
import { offerExamples } from '../viewer/examples/bar.js';
import { siteParts } from '../viewer/features/features.js';
import { followAddress } from './address.js';
import { keepOffline } from './offline.js';

// The site never stores a scan, not even in the browser's HTTP cache.
fetchDefaults.cache = 'no-store';
siteParts.push(offerExamples, followAddress);
customElements.define('drr-viewer', DrrViewer);
if (import.meta.env.PROD) keepOffline(document.querySelector('drr-viewer')!);

// Makes the pictures of docs/images, and the site's icons, from built-in data alone: npm run pictures [NAME …]
// The paper's figures come from `npm run paper`, and geometry.svg is drawn in its own source.
import { drawIcons } from './pictures/icons.js';

await drawIcons();

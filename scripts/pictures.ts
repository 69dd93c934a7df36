// Makes the pictures of docs/images, and the site's icons, from built-in data alone: npm run pictures [-- GROUP …]
// The paper's figures are measurements, and come from `npm run paper`.
import { drawFigures } from './pictures/figures.js';
import { drawIcons } from './pictures/icons.js';
import { takeScreenshots, takeThumbnails } from './pictures/site.js';

const GROUPS: Record<string, () => Promise<void>> = {
  screenshots: takeScreenshots,
  examples: takeThumbnails,
  figures: drawFigures,
  icons: drawIcons,
};

const asked = process.argv.slice(2);
for (const name of asked.length ? asked : Object.keys(GROUPS)) {
  if (!Object.hasOwn(GROUPS, name)) throw new Error(`The groups are ${Object.keys(GROUPS).join(', ')}, not ${name}.`);
  await GROUPS[name]();
}

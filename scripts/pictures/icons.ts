// The icons of the installed site, from public/icon.svg.
import { readFileSync } from 'node:fs';
import { launchChromium } from '../browser/launch.js';

const BACKGROUND = '#0d0f12';
/** A launcher may cut a maskable icon to a circle of 80% of its side, so the drawing stands back from the edge. */
const ICONS = [
  { name: 'icon-192', side: 192, margin: 0 },
  { name: 'icon-512', side: 512, margin: 0 },
  { name: 'icon-maskable', side: 512, margin: 56 },
];

export async function drawIcons(): Promise<void> {
  const svg = readFileSync('public/icon.svg', 'utf8');
  const browser = await launchChromium('swiftshader');
  try {
    for (const { name, side, margin } of ICONS) {
      const page = await browser.newPage({ viewport: { width: side, height: side } });
      await page.setContent(`<body style="margin: ${margin}px; background: ${margin ? BACKGROUND : 'none'}">${svg}`);
      await page.screenshot({ path: `public/${name}.png`, omitBackground: true });
    }
  } finally {
    await browser.close();
  }
}

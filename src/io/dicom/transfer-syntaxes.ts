// Transfer syntaxes: DICOM PS3.6, table A-1.
import { quote, unsupported } from '../errors.js';

export const RLE = '1.2.840.10008.1.2.5';
/** Encapsulated, yet not compressed. */
export const PLAIN_FRAGMENTS = '1.2.840.10008.1.2.1.98';
/** GE's own: implicit and little-endian, but for its pixels. */
export const GE_BIG_ENDIAN_PIXELS = '1.2.840.113619.5.2';

const JPEG_FAMILY = '1.2.840.10008.1.2.4.';
const READ = /^(5[017]|70|8[01]|9[01]|20[123])$/;
const REFUSED: [RegExp, string][] = [
  [/^5[35]$/, 'progressive lossy JPEG'],
  [/^5[2468]$/, 'arithmetic-coded JPEG'],
  [/^(59|6[0-6])$/, 'hierarchical JPEG'],
  [/^9[23]$/, 'multi-component JPEG 2000'],
  [/^10[0-8](\.1)?$/, 'MPEG or HEVC video'],
  [/^11[012]$/, 'JPEG XL'],
];

const numberIn = (syntax: string): string => (syntax.startsWith(JPEG_FAMILY) ? syntax.slice(JPEG_FAMILY.length) : '');

/** Those that always lose. JPEG 2000's may not, and there the header says. */
export const isLossySyntax = (syntax: string): boolean => /^(5[01]|81)$/.test(numberIn(syntax));

export const unreadCompression = (name: string, what: string): Error =>
  unsupported(name, `is compressed as ${what}, which is not read`, 'Export it uncompressed or lossless.');

/** Refuses, by name, a compression that no codec here reads. Without a syntax, the frames themselves will tell. */
export function checkSyntax(name: string, syntax: string): void {
  if (!syntax || syntax === RLE || syntax === PLAIN_FRAGMENTS || READ.test(numberIn(syntax))) return;
  const known = REFUSED.find(([pattern]) => pattern.test(numberIn(syntax)))?.[1];
  throw unreadCompression(name, known ? `${known} (${syntax})` : `the transfer syntax ${quote(syntax)}`);
}

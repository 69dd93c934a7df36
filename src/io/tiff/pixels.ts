// From a TIFF page's strips or tiles to its numbers: TIFF 6.0, sections 3, 9, 14 and 15, and Technical Note 3.
import type { Voxels } from '../../volume/volume.js';
import type { Ranges } from '../bytes/source.js';
import { bytesPerSample, samplesOf, type SampleType } from '../raster/samples.js';

export interface PixelLayout {
  width: number;
  height: number;
  type: SampleType;
  isBigEndian: boolean;
  /** One bit a pixel, which is read as a byte. */
  isBilevel: boolean;
  /** Numbers stored together for each pixel. */
  stride: number;
  predictor: number;
  /** A strip is a tile as wide as the page. */
  tileWidth: number;
  tileHeight: number;
  offsets: number[];
  byteCounts: number[];
  /** Gives bytes that may be overwritten, of which `size` are needed. */
  decompress(bytes: Uint8Array, size: number): Uint8Array | Promise<Uint8Array>;
}

/** Each number of a row was stored as its difference from that of the pixel before. */
function addUpRows(values: Voxels, rowLength: number, stride: number): void {
  for (let row = 0; row < values.length; row += rowLength) {
    for (let i = row + stride; i < row + rowLength; i++) values[i] += values[i - stride];
  }
}

/** A row holds the highest byte of each float, then the next of each, and so on. */
function gatherFloats(bytes: Uint8Array, rowLength: number, size: number): Uint8Array {
  const floats = new Uint8Array(bytes.length);
  for (let row = 0; row < bytes.length; row += rowLength * size) {
    for (let i = 0; i < rowLength; i++) {
      for (let byte = 0; byte < size; byte++)
        floats[row + i * size + byte] = bytes[row + (size - 1 - byte) * rowLength + i];
    }
  }
  return floats;
}

// geotiff's predictors are not used: they add up big-endian numbers as if they were little-endian.
async function decodeTile(stored: Uint8Array, rows: number, layout: PixelLayout): Promise<Voxels> {
  const { type, isBilevel, stride, predictor, tileWidth } = layout;
  const [rowLength, size] = [tileWidth * stride, bytesPerSample(type)];
  const rowBytes = isBilevel ? Math.ceil(rowLength / 8) : rowLength * size;
  const bytes = (await layout.decompress(stored, rows * rowBytes)).subarray(0, rows * rowBytes);
  if (bytes.length < rows * rowBytes) throw new Error('a strip has too few pixels');
  if (isBilevel) {
    const bitAt = (row: number, x: number): number => (bytes[row * rowBytes + (x >> 3)] >> (7 - (x & 7))) & 1;
    return new Uint8Array(rows * rowLength).map((_, i) => bitAt(Math.floor(i / rowLength), i % rowLength));
  }
  if (predictor === 3) {
    addUpRows(bytes, rowBytes, stride);
    return samplesOf(gatherFloats(bytes, rowLength, size), type);
  }
  const samples = samplesOf(bytes, type, layout.isBigEndian);
  // This predictor takes floats for integers.
  if (predictor === 2) addUpRows(type === 'float32' ? samplesOf(bytes, 'uint32') : samples, rowLength, stride);
  return samples;
}

/** Reading each of a page's hundreds of strips by itself is slow, so strips that lie together are read at once. */
async function readTiles(file: Ranges, offsets: number[], byteCounts: number[]): Promise<Uint8Array[]> {
  const start = offsets.reduce((a, b) => Math.min(a, b));
  const end = offsets.reduce((last, offset, i) => Math.max(last, offset + byteCounts[i]), 0);
  if (end - start > 2 * byteCounts.reduce((a, b) => a + b)) {
    return Promise.all(offsets.map((offset, i) => file.read(offset, offset + byteCounts[i])));
  }
  const span = await file.read(start, end);
  return offsets.map((offset, i) => span.subarray(offset - start, offset - start + byteCounts[i]));
}

/** The first `channels` channels, each with its top row first. */
export async function readChannels(file: Ranges, layout: PixelLayout, channels: number): Promise<Voxels[]> {
  const { width, height, stride, tileWidth, tileHeight } = layout;
  const across = Math.ceil(width / tileWidth);
  const perPlane = across * Math.ceil(height / tileHeight);
  const count = stride > 1 ? perPlane : perPlane * channels;
  if (Math.min(layout.offsets.length, layout.byteCounts.length) < count) throw new Error('some strips are not listed');
  const tiles = await readTiles(file, layout.offsets.slice(0, count), layout.byteCounts.slice(0, count));
  const planes: Voxels[] = [];
  for (const [index, stored] of tiles.entries()) {
    const [left, top] = [(index % across) * tileWidth, Math.floor((index % perPlane) / across) * tileHeight];
    const [columns, rows] = [Math.min(tileWidth, width - left), Math.min(tileHeight, height - top)];
    const samples = await decodeTile(stored, rows, layout);
    for (let channel = 0; channel < Math.min(stride, channels); channel++) {
      const plane = (planes[Math.floor(index / perPlane) + channel] ??= new (
        samples.constructor as Uint8ArrayConstructor
      )(width * height));
      for (let y = 0; y < rows; y++) {
        const [from, to] = [y * tileWidth * stride + channel, (top + y) * width + left];
        if (stride === 1) plane.set(samples.subarray(from, from + columns), to);
        else for (let x = 0; x < columns; x++) plane[to + x] = samples[from + x * stride];
      }
    }
  }
  return planes;
}

// --shard I/N: one share of a run, whose files are those that the whole run would write.
import { createHash } from 'node:crypto';
import { newUid } from '../io/write/dicom-elements.js';
import { newSeries, type DicomSeries } from '../io/write/dicom.js';
import type { Volume } from '../volume/volume.js';
import type { ValueParser } from './arguments.js';

export type Shard = [index: number, count: number];

export const shardParser: ValueParser<Shard> = {
  label: 'I/N',
  expected: 'I/N, with I from 1 to N',
  read(word) {
    const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(word) ?? []).slice(1).map(Number);
    return index >= 1 && index <= count ? [index, count] : undefined;
  },
};

/** Every Nth image, so that the slow stretches of an orbit are spread evenly. */
export const shareOf = (images: number, [index, count]: Shard = [1, 1]): number[] =>
  Array.from({ length: images }, (_, k) => k).filter((k) => k % count === index - 1);

/** Shards cannot agree on random UIDs, so theirs come from the voxels and from all else that decides the images. */
export function sharedSeries(volume: Volume, run: unknown[]): DicomSeries {
  const hash = createHash('sha256');
  const bytes = new Uint8Array(volume.data.buffer, volume.data.byteOffset, volume.data.byteLength);
  for (let at = 0; at < bytes.length; at += 2 ** 30) hash.update(bytes.subarray(at, at + 2 ** 30));
  for (const part of run) hash.update(JSON.stringify(part ?? null));
  const digest = hash.digest();
  const { studyUid } = newSeries(volume);
  return {
    studyUid: studyUid === volume.dicom?.studyUid ? studyUid : newUid(digest.subarray(0, 16)),
    seriesUid: newUid(digest.subarray(16)),
  };
}

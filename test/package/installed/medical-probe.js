// A page on which Cornerstone3D and NiiVue load scans with their own loaders.
import * as cornerstone from '@cornerstonejs/core';
import * as dicomLoader from '@cornerstonejs/dicom-image-loader';
import { NVImage } from '@niivue/niivue';
import { fromVtkImage, importVolume } from 'skiagram';
import { compare } from './compare.js';

const { Enums, eventTarget, imageLoader, metaData, volumeLoader } = cornerstone;
cornerstone.init();
dicomLoader.init({ maxWebWorkers: 1 });

const next = (type) => new Promise((heard) => eventTarget.addEventListenerOnce(type, heard));
const messageOf = (work) =>
  work().then(
    () => 'no error',
    ({ code, message }) => `${code}: ${message}`,
  );

let volumes = 0;
/** The query makes the slices new to Cornerstone3D's cache. */
async function createVolume(paths, { readsSlicesFirst = false } = {}) {
  const id = ++volumes;
  const imageIds = paths.map((path) => `wadouri:${new URL(`${path}?${id}`, location)}`);
  if (readsSlicesFirst) await Promise.all(imageLoader.loadAndCacheImages(imageIds));
  return volumeLoader.createAndCacheVolume(`cornerstoneStreamingImageVolume:${id}`, { imageIds });
}

async function stream(volume) {
  const completed = next(Enums.Events.IMAGE_VOLUME_LOADING_COMPLETED);
  volume.load();
  await completed;
  return volume;
}

const refusalsOf = async (volume) => ({
  imported: await messageOf(() => importVolume(volume, { metaData })),
  wrapped: await messageOf(async () => fromVtkImage(volume.imageData)),
});

globalThis.hosts = {
  async cornerstone(paths, options) {
    const volume = await stream(await createVolume(paths, options));
    return compare(paths, {
      imported: await importVolume(volume, { metaData }),
      wrapped: fromVtkImage(volume.imageData),
    });
  },

  refusals: async (paths) => refusalsOf(await stream(await createVolume(paths))),

  /** The server holds one slice back. */
  async whileStreaming(paths) {
    const volume = await createVolume(paths);
    volume.load();
    while (volume.framesLoaded < paths.length - 1) await next(Enums.Events.IMAGE_VOLUME_MODIFIED);
    return {
      ...(await refusalsOf(volume)),
      withoutMetaData: await messageOf(() => importVolume(volume)),
      imageData: await messageOf(() => importVolume(volume.imageData)),
    };
  },

  niivue: async (url) => compare(url, { imported: await importVolume(await NVImage.loadFromUrl({ url })) }),
};

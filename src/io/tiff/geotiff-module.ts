// A file of its own in the build, which is fetched when the first TIFF is met.
export { GeoTIFF, getDecoder } from 'geotiff';

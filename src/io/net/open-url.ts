import { rangedSource, type Source } from '../bytes/source.js';
import { clean, missing, network, notAVolume, quote } from '../errors.js';
import { formatOf, isWebPage, SNIFF_BYTES } from '../loader/sniff.js';
import { bufferResponse, type DownloadProgress } from './download.js';
import { splitMultipart } from './multipart.js';
import { httpError, request, displayUrl, type HeaderList } from './request.js';

export interface FetchOptions {
  headers: HeaderList;
  progress: DownloadProgress;
}

/** WADO-RS: DICOM PS3.18, section 10.4. */
const DICOMWEB_PATH = /\/studies\/[\d.]+(\/series\/[\d.]+(\/instances\/[\d.]+)?)?\/?$/;
const DICOM_PARTS = 'multipart/related; type="application/dicom"';

async function get(url: string, headers: HeaderList): Promise<Response> {
  if (!DICOMWEB_PATH.test(new URL(url).pathname) || headers.some(([key]) => key === 'accept'))
    return request(url, [], headers);
  // As stored is smallest, and spares the server the decoding. Not every server offers it.
  const response = await request(url, [['accept', `${DICOM_PARTS}; transfer-syntax=*`]], headers);
  return response.status === 406 || response.status === 400
    ? request(url, [['accept', DICOM_PARTS]], headers)
    : response;
}

function nameOf(url: string): string {
  const name = displayUrl(url);
  try {
    return clean(decodeURIComponent(name));
  } catch {
    return name;
  }
}

/** A header names a path, never a URL: it cannot send us to another site. The query stays, since it may be the key. */
function besideUrl(header: string, path: string): string {
  const base = new URL(header);
  const parts = path.split(/[\\/]/);
  const isAbsolute = /^([a-z][\w+.-]*:)?[\\/]/i.test(path);
  return new URL(`./${(isAbsolute ? parts.slice(-1) : parts).map(encodeURIComponent).join('/')}${base.search}`, base)
    .href;
}

async function sourceOf(url: string, response: Response, fetching: FetchOptions): Promise<Source> {
  if (!response.ok) throw httpError(url, response);
  const name = nameOf(url);
  const body = bufferResponse(name, response, fetching.progress);
  const head = await body.read(0, SNIFF_BYTES);
  if (isWebPage(head) && formatOf(head) !== 'dicom') {
    throw network(
      name,
      'answered with a web page, such as a login page, and not with a scan',
      'Log in first, or link to the file itself.',
    );
  }

  async function beside(path: string): Promise<Source> {
    const header = response.url || url;
    const headers = new URL(header).origin === new URL(url).origin ? fetching.headers : [];
    if (/^https?:/.test(header)) {
      // A NIfTI header does not say whether its .img is compressed, and a server may have unpacked either.
      for (const each of new Set([path, path.replace(/\.img(\.gz)?$/, (_, gz) => (gz ? '.img' : '.img.gz'))])) {
        const address = besideUrl(header, each);
        const answer = await request(address, [], headers);
        if (answer.status !== 404) return sourceOf(address, answer, { ...fetching, headers });
      }
    }
    throw missing(
      name,
      `is a header whose data file ${quote(path)} is not beside it (HTTP 404)`,
      'Put the two in one folder.',
    );
  }
  return { ...rangedSource(name, body), beside };
}

/** The file at the URL, or the instances of a DICOMweb series. */
export async function openUrl(url: string, fetching: FetchOptions): Promise<Source[]> {
  const response = await get(url, fetching.headers);
  const source = await sourceOf(url, response, fetching);
  const type = response.headers.get('content-type') ?? '';
  if (!/^multipart\//i.test(type)) return [source];
  const parts = await splitMultipart(source.name, type, source.ranges!);
  if (!parts.length) throw notAVolume(source.name, 'answered with no images');
  return parts;
}

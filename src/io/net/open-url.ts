import { rangedSource, type Source } from '../bytes/source.js';
import { clean, missing, network, notAVolume, quote } from '../errors.js';
import { formatOf, isWebPage, SNIFF_BYTES } from '../loader/sniff.js';
import { bufferResponse, type DownloadProgress } from './download.js';
import { isDicomWeb, requestDicomWeb } from './dicomweb.js';
import { splitMultipart, startsAsMultipart } from './multipart.js';
import { httpError, request, displayUrl, type HeaderList } from './request.js';

export interface FetchOptions {
  headers: HeaderList;
  progress: DownloadProgress;
}

function get(url: string, headers: HeaderList): Promise<Response> {
  const hasAccept = headers.some(([key]) => key === 'accept');
  return isDicomWeb(url) && !hasAccept ? requestDicomWeb(url, headers) : request(url, [], headers);
}

/** Two statuses count as success, and yet do not bring the scan. */
function checkStatus(url: string, response: Response): void {
  if (!response.ok) throw httpError(url, response);
  if (response.status === 204) {
    throw notAVolume(
      displayUrl(url),
      'answered HTTP 204: the server has no images there',
      'Check the address and its UIDs.',
    );
  }
  const [, last, size] = /^bytes 0-(\d+)\/(\d+)$/.exec(response.headers.get('content-range') ?? '') ?? [];
  if (response.status === 206 && Number(last) + 1 !== Number(size)) {
    throw network(
      displayUrl(url),
      'answered HTTP 206: the server sent only part of the scan',
      'Try again later, or export the series from the archive and open its files.',
    );
  }
}

function nameOf(url: string): string {
  const name = displayUrl(url);
  try {
    return clean(decodeURIComponent(name));
  } catch {
    return name;
  }
}

/** A header names a path, never a URL: it cannot send us to another site. The query stays: it may hold an access token. */
function besideUrl(header: string, path: string): string {
  const base = new URL(header);
  const parts = path.split(/[\\/]/);
  const isAbsolute = /^([a-z][\w+.-]*:)?[\\/]/i.test(path);
  return new URL(`./${(isAbsolute ? parts.slice(-1) : parts).map(encodeURIComponent).join('/')}${base.search}`, base)
    .href;
}

async function sourceOf(url: string, response: Response, fetching: FetchOptions): Promise<Source> {
  checkStatus(url, response);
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
  if (!/^multipart\//i.test(type) && !(await startsAsMultipart(source.ranges!))) return [source];
  const parts = await splitMultipart(source.name, type, source.ranges!);
  if (!parts.length) throw notAVolume(source.name, 'answered with no images');
  return parts;
}

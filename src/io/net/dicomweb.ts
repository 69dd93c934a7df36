// WADO-RS, the retrieval of DICOMweb: PS3.18, section 10.4.
import { request, type HeaderList } from './request.js';

export const isDicomWeb = (url: string): boolean =>
  /\/studies\/[\d.]+(\/series\/[\d.]+(\/instances\/[\d.]+)?)?\/?$/.test(new URL(url).pathname);

/** What servers answer to an Accept header that they cannot parse or satisfy. */
const REFUSALS = [400, 406, 415, 500];

/** As stored is smallest, and spares the server the decoding. Not every server offers it. */
async function requestParts(url: string, type: string, headers: HeaderList): Promise<Response> {
  const accept = `multipart/related; type=${type}`;
  const response = await request(url, [['accept', `${accept}; transfer-syntax=*`]], headers);
  return REFUSALS.includes(response.status) ? request(url, [['accept', accept]], headers) : response;
}

/**
 * The standard puts quotes round the type, but a quote in Accept makes a browser send a CORS preflight, which a static
 * host does not answer. So they are sent only to a server that fails without them.
 */
export async function requestDicomWeb(url: string, headers: HeaderList): Promise<Response> {
  const first = await requestParts(url, 'application/dicom', headers).catch(() => undefined);
  if (first && !REFUSALS.includes(first.status)) return first;
  return requestParts(url, '"application/dicom"', headers).catch((error) => first ?? Promise.reject(error));
}

// The Content-Security-Policies of docs/embedding.md.
export const STRICT = "default-src 'self'";
export const WITH_CODECS = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
export const withFilesOn = (origin: string) =>
  `default-src 'self' ${origin}; script-src 'self' ${origin} 'wasm-unsafe-eval'; worker-src blob: ${origin}`;

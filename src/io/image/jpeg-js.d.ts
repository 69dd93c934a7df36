// The decoder alone: the package's entry also brings the encoder, which needs Node's Buffer.
declare module 'jpeg-js/lib/decoder.js' {
  const decode: typeof import('jpeg-js').decode;
  export default decode;
}

declare module '*.glsl' {
  const source: string;
  export default source;
}

declare module '*?standalone' {
  const url: string;
  export default url;
}

declare module '*?wasm' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

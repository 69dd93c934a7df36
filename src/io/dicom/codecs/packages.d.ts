// These packages come without types.
declare module '@cornerstonejs/codec-*wasmjs' {
  const factory: import('./emscripten.js').ModuleFactory;
  export default factory;
}

declare module '*.glsl' {
  const source: string;
  export default source;
}

declare module '*?standalone' {
  const url: string;
  export default url;
}

/** The address of one of the package's own files, from the URL that build/standalone.ts wrote and a bundler saw. */
export function locate({ href }: URL): string {
  return (
    href
      .replace(/\?no-inline$/, '')
      // Before version 8, Vite's dev server moves a package's scripts into its cache and leaves its other files behind.
      .replace('/node_modules/.vite/deps/', '/node_modules/skiagram/dist/')
  );
}

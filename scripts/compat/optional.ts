// Features that one of the oldest browsers lacks, and that the code can do without.

interface Optional {
  /** The files that may use it. */
  files: RegExp;
  /** What happens where it is missing. */
  without: string;
}

const STYLES = /\.css$/;
const cosmetic: Optional = { files: STYLES, without: 'Only the look differs.' };
/** For what is checked file by file in the source, and found again in the build. */
const inSource = (path: string): RegExp => new RegExp(`^(src/${path}|dist/)`);

/** An entry covers the features below it too. */
const OPTIONAL: Record<string, Optional> = {
  'api.CanvasRenderingContext2D.imageSmoothingQuality': { ...cosmetic, files: /^src\/viewer\// },
  'api.DataTransferItem.webkitGetAsEntry': { files: /pick-and-drop/, without: 'Files can be dropped, folders not.' },
  'api.Element.ariaBusy': {
    files: /^src\/viewer\//,
    without: 'A screen reader also speaks results that are not final.',
  },
  'api.File.webkitRelativePath': { files: /^src\//, without: "A file's name stands for its path." },
  'api.Navigator.deviceMemory': { files: inSource('lab/'), without: 'The lab assumes 8 GB.' },
  'api.URL.canParse_static': {
    files: inSource('io/net/request'),
    without: 'Only Node gets there: a browser hides redirects.',
  },
  'css.properties.-webkit-tap-highlight-color': cosmetic,
  'css.properties.cursor': cosmetic,
  'css.properties.field-sizing': cosmetic,
  'css.properties.scrollbar-width': cosmetic,
  'css.properties.user-select': { files: STYLES, without: 'The prefixed form stands beside it.' },
  'css.selectors.has': { files: STYLES, without: 'A panel does not give way to another, so the picture is smaller.' },
  'css.types.color.color-mix': { files: /controls\.css$/, without: 'Fixed greys stand in.' },
  'javascript.builtins.Error.captureStackTrace': { files: /^dist\//, without: 'fflate asks first.' },
};

export const isOptional = (feature: string, file: string): boolean =>
  Object.entries(OPTIONAL).some(([name, { files }]) => `${feature}.`.startsWith(`${name}.`) && files.test(file));

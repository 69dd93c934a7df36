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

const video: Optional = { files: /save-video|webcodecs-writer/, without: 'A GIF is saved in place of a video.' };
const inMuxer: Optional = { files: /webcodecs-writer/, without: 'Mediabunny asks first, or never gets there.' };

/** An entry covers the features below it too. */
const OPTIONAL: Record<string, Optional> = {
  'api.AudioData': inMuxer,
  'api.CanvasRenderingContext2D.imageSmoothingQuality': { ...cosmetic, files: /^src\/viewer\// },
  'api.DataTransferItem.webkitGetAsEntry': { files: /pick-and-drop/, without: 'Files can be dropped, folders not.' },
  'api.Element.ariaBusy': {
    files: /^src\/viewer\//,
    without: 'A screen reader also speaks results that are not final.',
  },
  'api.EncodedAudioChunk': inMuxer,
  'api.EncodedVideoChunk': video,
  'api.File.webkitRelativePath': { files: /^src\//, without: "A file's name stands for its path." },
  'api.Navigator.connection': { files: inSource('app/offline'), without: 'A wish to save data is not known.' },
  'api.Navigator.deviceMemory': { files: inSource('lab/'), without: 'The lab assumes 8 GB.' },
  'api.ReadableStreamBYOBReader': { files: inSource('io/loader/blob-stream'), without: 'A file is read in slices.' },
  'api.URL.canParse_static': {
    files: inSource('io/net/request'),
    without: 'Only Node gets there: a browser hides redirects.',
  },
  'api.VideoEncoder': video,
  'api.VideoFrame': video,
  'api.Window.requestIdleCallback': { files: inSource('app/offline'), without: 'The site is stored at once.' },
  'css.properties.-webkit-tap-highlight-color': cosmetic,
  'css.properties.cursor': cosmetic,
  'css.properties.field-sizing': cosmetic,
  'css.properties.scrollbar-width': cosmetic,
  'css.properties.text-wrap': cosmetic,
  'css.properties.user-select': { files: STYLES, without: 'The prefixed form stands beside it.' },
  'css.selectors.has': { files: STYLES, without: 'A panel does not give way to another, so the picture is smaller.' },
  'css.types.color.color-mix': { files: /controls\.css$/, without: 'Fixed greys stand in.' },
  'javascript.builtins.ArrayBuffer.transferToFixedLength': inMuxer,
  'javascript.builtins.Error.captureStackTrace': { files: /^dist\//, without: 'fflate asks first.' },
  'javascript.builtins.SuppressedError': inMuxer,
  'javascript.builtins.Symbol.asyncDispose': inMuxer,
  'javascript.builtins.Symbol.dispose': inMuxer,
};

export const isOptional = (feature: string, file: string): boolean =>
  Object.entries(OPTIONAL).some(([name, { files }]) => `${feature}.`.startsWith(`${name}.`) && files.test(file));

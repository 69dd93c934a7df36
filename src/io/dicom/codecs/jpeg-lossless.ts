import { Decoder } from '@cornerstonejs/jpeg-lossless-decoder-js';

/**
 * The library is right for the first predictor, which nearly every file uses. For the others this puts in the rule of
 * ITU-T T.81, H.1.2.1: the first row after a restart is predicted from the left, and halves round down.
 */
function mendPredictors(decoder: Decoder): void {
  for (const name of ['select2', 'select3', 'select4', 'select5', 'select6', 'select7'] as const) {
    const predict = decoder[name].bind(decoder);
    decoder[name] = () => {
      const { restartInterval, xDim, yLoc } = decoder;
      return restartInterval && (yLoc * xDim) % restartInterval === 0 ? decoder.getPreviousX() : Math.floor(predict());
    };
  }
}

export function decodeLossless(frame: Uint8Array): Uint8Array {
  const decoder = new Decoder();
  mendPredictors(decoder);
  const pixels = decoder.decode(frame.buffer as ArrayBuffer, frame.byteOffset, frame.length);
  if (decoder.yLoc < decoder.yDim) throw new Error('the scan ends early');
  // It also ignores the point transform, and so starts from a prediction that is too high.
  const shift = decoder.scan.al;
  const excess = 2 ** (decoder.frame.precision - 1) - 2 ** (decoder.frame.precision - 1 - shift);
  if (shift) for (let i = 0; i < pixels.length; i++) pixels[i] = (pixels[i] - excess) << shift;
  return new Uint8Array(pixels.buffer);
}

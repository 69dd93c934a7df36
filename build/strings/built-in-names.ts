// The names in the built-in chest and its plan. src/phantom composes them as it draws, so they cannot be read off its source.
const numbered = (start: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, i) => `${start}${first + i}`);

const PAIRED = ['lung', 'scapula', 'clavicle', 'humerus', ...numbered('rib ', 1, 12)];

export const BUILT_IN_NAMES = [
  ...['heart', 'aorta', 'superior vena cava', 'inferior vena cava', 'pulmonary arteries', 'pulmonary veins'],
  ...['trachea and bronchi', 'liver', 'spleen', 'stomach', 'colon'],
  ...['sternum', 'costal cartilages', 'intervertebral discs'],
  ...['left', 'right'].flatMap((side) => PAIRED.map((name) => `${side} ${name}`)),
  ...[...numbered('C', 6, 7), ...numbered('T', 1, 12), ...numbered('L', 1, 2)].map((level) => `vertebra ${level}`),
  ...['Example plan', 'T6 to T8', 'Heart', 'Airways'],
  ...['Posterior', 'Left posterior oblique', 'Right posterior oblique', 'Conformal arc'],
];

/** dcm2niix's lines may quote dates and names, so a volume's warnings are worded here. */
const DOUBTS: [RegExp, string][] = [
  [
    /missing images|images may be missing|Missing DICOMs|partial volume|only complete volumes/i,
    "The files' numbers or counts suggest that images are missing.",
  ],
  [
    /QUADRUPED/,
    'Its axes are stated for a quadruped, not for a person. Check them against the anatomy, and repair the header if they are wrong.',
  ],
  [
    /check whether slices are flipped|check orientation|Bogus spatial matrix|Mosaic inferred|Guessing this is a mosaic/,
    'The files do not say surely how the slices lie. Check the sides against a marker.',
  ],
  [
    /check voxel size|check slice thickness/,
    'The slice thickness is uncertain. Check the voxel size.',
  ],
  [/slope\/intercept varies/, 'Its slices are scaled unalike. Check the intensities.'],
];

export function warningsIn(log: readonly string[]): string[] {
  return DOUBTS.flatMap(([sign, text]) => (log.some((line) => sign.test(line)) ? text : []));
}

/** It is shown and never stored, so it may quote dcm2niix. */
export function failureIn(log: readonly string[]): string {
  const line = log.find((each) => /^Error|Unsupported|Unable to decode|Skipping/.test(each)) ?? '';
  const said = line.replace(/^(Error|Warning): |'?\/in\/\d+\.dcm'?/g, '').trim();
  return `dcm2niix made no volume of it${said && ` (${said})`}. Export it again without compression, or convert it with another program.`;
}

const PARTS: Record<string, string> = {
  ph: 'phase',
  phMag: 'phase and magnitude',
  real: 'real',
  imaginary: 'imaginary',
  fieldmaphz: 'field map',
  ADC: 'ADC',
};

/** Words for what dcm2niix added to a file's name, such as "_e2_ph". */
export function partName(suffix: string): string {
  const words = suffix
    .split('_')
    .flatMap((word) => (/^e\d+$/.test(word) ? `echo ${word.slice(1)}` : (PARTS[word] ?? [])));
  return words.join(' ');
}

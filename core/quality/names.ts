/** The measures of Balan et al. (2024), "A library of registration methods", in its order. */
export const MEASURE_NAMES = {
  pearson: 'Pearson correlation',
  nmi: 'Normalised mutual information',
  snr: 'SNR (dB)',
  psnr: 'Peak SNR (dB)',
  mse: 'Mean squared error',
  ssim: 'SSIM',
  jaccard: 'Jaccard index',
  dice: 'Dice score',
  hausdorff: 'Hausdorff distance (mm)',
  focalBias: 'Focal bias',
  focalCorrelation: 'Focal correlation',
  focalDivergency: 'Focal divergency',
  focalEntropy: 'Focal entropy difference (bits)',
  focalRmse: 'Focal RMSE',
  uiqi: 'UIQI',
} as const;

export type Measure = keyof typeof MEASURE_NAMES;
export const MEASURES = Object.keys(MEASURE_NAMES) as Measure[];

/** Scores run from 0, for dissimilar images, to 1, for identical ones. */
export interface Quality {
  /** The mean of the measures' scores. */
  score: number;
  measures: Record<Measure, { value: number; score: number }>;
}

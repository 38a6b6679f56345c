import { imageCap, imageDenoise, imageScale } from './cleaning.ts';
import { imageBias, imagePairBias, imageRatio } from './correcting.ts';

export const BIAS = [imageDenoise, imageCap, imageBias, imagePairBias, imageScale, imageRatio];

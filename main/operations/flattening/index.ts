import { surfaceCarry } from './carry.ts';
import { surfaceFlatten } from './flatten.ts';
import { surfaceRegister } from './register.ts';
import { surfaceSphere } from './sphere.ts';

export const FLATTENING = [surfaceFlatten, surfaceSphere, surfaceRegister, surfaceCarry];

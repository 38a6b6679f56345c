import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findOnPath, ROOT } from './paths.mjs';
import { run, runTool } from './tools.mjs';

export const ADDON = 'native/build/Release/earbar.node';

/**
 * Node-API's headers come from npm, so nothing is downloaded from elsewhere, and the one binary
 * serves both Node and Electron.
 * @returns {void}
 */
export function buildNative() {
  if (process.platform === 'win32')
    return runTool('node-gyp', ['rebuild', '-C', 'native'], { quiet: true });
  const compiler = process.env.CXX || findOnPath(['c++', 'g++', 'clang++']);
  if (!compiler) {
    throw new Error(
      'No C++ compiler was found. Install one ("apt install g++", or "xcode-select --install" on macOS), or name it in CXX.',
    );
  }
  mkdirSync(join(ROOT, dirname(ADDON)), { recursive: true });
  const flags = [
    '-std=c++20 -O3 -Wall -Wextra -shared -fPIC -pthread -fvisibility=hidden',
    // These let square roots and choices vectorise. Unlike -ffast-math, they keep NaN.
    '-fno-math-errno -fno-trapping-math',
    '-DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
    '-isystem node_modules/node-api-headers/include -isystem node_modules/node-addon-api',
    ...(process.platform === 'darwin' ? ['-undefined dynamic_lookup'] : []),
  ].flatMap((line) => line.split(' '));
  run(compiler, [...flags, 'native/src/addon.cpp', '-o', `${ADDON}.part`], { quiet: true });
  renameSync(join(ROOT, `${ADDON}.part`), join(ROOT, ADDON));
}

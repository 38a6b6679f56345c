import { execFileSync } from 'node:child_process';
import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findOnPath, ROOT } from './paths.mjs';
import { run, runTool } from './tools.mjs';

export const ADDON = 'native/build/Release/earbar.node';

/**
 * Node-API's headers come from npm, so nothing is downloaded from elsewhere, and the one binary
 * serves both Node and Electron.
 * @param {string} product
 * @param {string} options
 * @returns {string} the compiler
 */
function compile(product, options) {
  const compiler = process.env.CXX || findOnPath(['c++', 'g++', 'clang++']);
  if (!compiler) {
    throw new Error(
      'No C++ compiler was found. Install one ("apt install g++", or "xcode-select --install" on macOS), or name it in CXX.',
    );
  }
  mkdirSync(join(ROOT, dirname(product)), { recursive: true });
  const flags = [
    options,
    '-std=c++20 -Wall -Wextra -shared -fPIC -pthread -fvisibility=hidden',
    // These let square roots and choices vectorise. Unlike -ffast-math, they keep NaN.
    '-fno-math-errno -fno-trapping-math',
    '-DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
    '-isystem node_modules/node-api-headers/include -isystem node_modules/node-addon-api',
    ...(process.platform === 'darwin' ? ['-undefined dynamic_lookup'] : []),
  ].flatMap((line) => line.split(' '));
  run(compiler, [...flags, 'native/src/addon.cpp', '-o', `${product}.part`], { quiet: true });
  renameSync(join(ROOT, `${product}.part`), join(ROOT, product));
  return compiler;
}

/** @returns {void} */
export function buildNative() {
  if (process.platform === 'win32')
    runTool('node-gyp', ['rebuild', '-C', 'native'], { quiet: true });
  else compile(ADDON, '-O3');
}

/**
 * Builds the kernels with AddressSanitizer, for GCC on Linux.
 * @returns {NodeJS.ProcessEnv} what makes Node load that build
 */
export function buildSanitized() {
  const options =
    '-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all';
  const compiler = compile('native/build/Sanitized/earbar.node', options);
  const libraries = ['libasan.so', 'libstdc++.so'].map((name) =>
    execFileSync(compiler, [`-print-file-name=${name}`], { encoding: 'utf8' }).trim(),
  );
  return {
    LD_PRELOAD: libraries.join(':'),
    NODE_OPTIONS: '--conditions=sanitized',
    // Node itself frees little before it exits.
    ASAN_OPTIONS: 'detect_leaks=0',
  };
}

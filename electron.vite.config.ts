import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

// The oldest runtime that the desktop tests run on has Node 18 and Chrome 114.
const commonJs = {
  format: 'cjs',
  entryFileNames: '[name].cjs',
  chunkFileNames: 'part-[hash].cjs',
} as const;

export default defineConfig({
  main: {
    build: {
      target: 'node18',
      rolldownOptions: {
        input: {
          desktop: 'main/desktop/main.ts',
          cli: 'main/cli/main.ts',
          worker: 'main/jobs/worker.ts',
        },
        output: commonJs,
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { bridge: 'preload/bridge.ts' }, output: commonJs },
    },
  },
  renderer: {
    root: 'renderer',
    plugins: [
      vue(),
      {
        name: 'allow-hot-reload',
        apply: 'serve',
        transformIndexHtml: (html) => html.replace(/<meta\s+http-equiv[^>]*>/, ''),
      },
    ],
    build: {
      target: 'chrome114',
      minify: true,
      assetsDir: '',
      assetsInlineLimit: 0,
      outDir: 'out/renderer',
      rolldownOptions: { input: 'renderer/index.html' },
    },
  },
});

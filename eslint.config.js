import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const NODE = ['node:*', 'better-sqlite3'];
const INTERFACE = ['vue', '@vueuse/*', '@kitware/*', 'reka-ui'];

const NETWORK_MODULE =
  '/^(node:)?(https?|http2|net|tls|dns(.promises)?|dgram|undici|.*proxy-agent)$/';
const NETWORK_CALLS = ['fetch', 'XMLHttpRequest', 'WebSocket', 'EventSource', 'sendBeacon'];
const OFFLINE = 'Only the download of a template may use the network; see docs/templates.md.';

/**
 * Imports point one way; see docs/architecture.md.
 * @param {string} folder
 * @param {string[]} folders
 * @param {string[]} packages
 * @returns {import('eslint').Linter.Config}
 */
function forbid(folder, folders, packages) {
  const patterns = [...folders.map((name) => `../**/${name}/*`), ...packages];
  return { files: [`${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['out', 'native/build', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  { files: ['bin/**', 'scripts/**'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.vue'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: typescript.parser } },
  },
  {
    files: ['**/*.ts', '**/*.vue'],
    ignores: ['test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['main/**/*.ts', 'native/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-floating-promises': 'error' },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['test/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'ExpressionStatement > CallExpression[callee.object.name="fc"][callee.property.name="assert"]',
          message: 'Await fc.assert, or the test ends before its property is checked.',
        },
      ],
    },
  },
  {
    files: ['{core,main,native,preload,renderer,bin}/**'],
    // The last two are the loopback server and its page.
    ignores: ['main/download/request.ts', 'main/server/server.ts', 'renderer/api/http.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...NETWORK_CALLS.map((name) => ({ name, message: OFFLINE })),
      ],
      'no-restricted-syntax': [
        'error',
        ...[
          `[source.value=${NETWORK_MODULE}]:not([importKind="type"])`,
          'ImportDeclaration[source.value="electron"] > [imported.name="net"]',
          `MemberExpression[property.name=/^(${NETWORK_CALLS.join('|')})$/]`,
        ].map((selector) => ({ selector, message: OFFLINE })),
      ],
    },
  },
  forbid('core', ['main', 'native', 'preload', 'renderer'], [...NODE, ...INTERFACE, 'electron']),
  forbid('native', ['main', 'preload', 'renderer'], [...INTERFACE, 'electron']),
  forbid('main', ['preload', 'renderer'], INTERFACE),
  forbid('preload', ['main', 'native', 'renderer'], [...NODE, ...INTERFACE]),
  forbid('renderer', ['main', 'native', 'preload'], [...NODE, 'electron']),
);

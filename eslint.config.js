import js from '@eslint/js';
import hooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { noImportCycles } from './scripts/no-import-cycles.mjs';

/** A folder imports only from those before it. See docs/architecture.md. */
const LAYERS = [
  'text',
  'sql',
  'engine',
  'storage',
  'models',
  'formats',
  'catalog',
  'knowledge',
  'privacy',
  'analysis',
  'search',
  'prepare',
  'questions',
  'assistant',
  'learn',
  'reports',
  'workspace',
  'ui',
];

const TESTS = ['**/*.test.ts', '**/*.testing.ts'];

const layerRules = LAYERS.slice(0, -1).map((layer, index) => {
  const later = `^(\\.\\.\\u002F)+(${LAYERS.slice(index + 1).join('|')})\\u002F`;
  const message = `${layer}/ may import only from the folders before it: ${LAYERS.join(', ')}.`;
  const react = { regex: '^react|-react$', message: 'Only ui/ knows React.' };
  return {
    files: [`src/${layer}/**`],
    // A test sets its scene with whatever it needs.
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: later, message }, react] }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${later}/]`, message }],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { quern: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: {
      'quern/no-import-cycles': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  {
    files: ['src/ui/**'],
    plugins: { 'react-hooks': hooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  layerRules,
  {
    files: ['src/storage/migrations/version-*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(?!\\./migration$)', message: 'A migration is frozen, so it may not depend on live code.' },
          ],
        },
      ],
    },
  },
);

import * as monaco from 'monaco-editor/editor';
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codeEditor/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/placeholderText/register';
import 'monaco-editor/features/snippet/register';
import 'monaco-editor/features/wordOperations/register';
import { RESERVED } from '../../sql/keywords';
import { theme } from '../kit/theme';

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

monaco.languages.register({ id: 'sql' });
monaco.languages.setLanguageConfiguration('sql', {
  comments: { lineComment: '--', blockComment: ['/*', '*/'] },
  brackets: [
    ['(', ')'],
    ['[', ']'],
  ],
  autoClosingPairs: [
    { open: '(', close: ')' },
    { open: "'", close: "'", notIn: ['string', 'comment'] },
    { open: '"', close: '"', notIn: ['string', 'comment'] },
  ],
});
monaco.languages.setMonarchTokensProvider('sql', {
  ignoreCase: true,
  keywords: [
    ...RESERVED,
    'between',
    'exists',
    'over',
    'partition',
    'filter',
    'interval',
    'nulls',
    'recursive',
    'values',
    'exclude',
    'current_date',
  ],
  tokenizer: {
    root: [
      [/--.*/, 'comment'],
      [/\/\*/, 'comment', '@comment'],
      [/'(?:[^']|'')*'?/, 'string'],
      [/"(?:[^"]|"")*"?/, 'identifier'],
      [/\d+\.?\d*/, 'number'],
      [/[a-z_]\w*(?=\()/, { cases: { '@keywords': 'keyword', '@default': 'function' } }],
      [/[a-z_]\w*/, { cases: { '@keywords': 'keyword', '@default': 'identifier' } }],
    ],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/./, 'comment'],
    ],
  },
});

function applyTheme({ dark }: { dark: boolean }): void {
  const token = (name: string) =>
    getComputedStyle(document.documentElement)
      .getPropertyValue(name)
      .trim()
      .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  const [string, number, call] = dark ? ['#f0b584', '#9fc1ff', '#cdb0f5'] : ['#9a4a08', '#1f56b8', '#6f3fb5'];
  monaco.editor.defineTheme('quern', {
    base: dark ? 'vs-dark' : 'vs',
    inherit: true,
    rules: [
      { token: 'identifier', foreground: token('--text') },
      { token: 'keyword', foreground: token('--accent'), fontStyle: 'bold' },
      { token: 'comment', foreground: token('--text-muted'), fontStyle: 'italic' },
      { token: 'string.sql', foreground: string },
      { token: 'number', foreground: number },
      { token: 'function', foreground: call },
    ],
    colors: {
      'editorBracketHighlight.foreground1': token('--text'),
      'editorBracketHighlight.foreground2': token('--text'),
      'editorBracketHighlight.foreground3': token('--text'),
      'editor.background': token('--surface'),
      'editor.foreground': token('--text'),
      'editorLineNumber.foreground': token('--text-muted'),
      'editor.placeholder.foreground': token('--text-muted'),
    },
  });
  monaco.editor.setTheme('quern');
}

applyTheme(theme.getState());
theme.subscribe(applyTheme);

export { monaco };

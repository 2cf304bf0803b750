import type { Table } from '../../catalog/table';
import { complete } from '../../learn/editor/completion';
import type { FunctionHelp } from '../../learn/editor/functions';
import { keywordAround, KEYWORDS } from '../../learn/editor/glossary';
import { is, isName, lex } from '../../sql/lexer';
import { findByName } from '../../sql/names';
import { quoteText } from '../../sql/quote';
import { referenceEndingAt, type Span } from '../../sql/tree';
import type { Column } from '../../sql/types';
import { columnAt, visibleAt } from '../../sql/visible-columns';
import { numberText } from '../../text/locale';
import { clipped, counted, listed, quoted } from '../../text/wording';
import { monaco } from './monaco';

const { CompletionItemKind: Kind } = monaco.languages;

/** What completion and hover draw on. */
export interface Assistance {
  tables(): Table[];
  functions(): Promise<FunctionHelp[]>;
  valuesLike(table: Table, column: string, typed: string): Promise<string[]>;
}

/** Monaco's providers serve every editor in the page, so each text is tied to its own tables. */
const assistance = new WeakMap<monaco.editor.ITextModel, Assistance>();
export const assist = (model: monaco.editor.ITextModel, help: Assistance) => void assistance.set(model, help);

export const rangeOf = (model: monaco.editor.ITextModel, { start, end }: Span) =>
  monaco.Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));

/** Monaco would otherwise reuse one word's suggestions for the next, if they are still open or on their way. */
export const endSuggestions = (view: monaco.editor.ICodeEditor) =>
  view
    .getContribution<monaco.editor.IEditorContribution & { cancelSuggestWidget(): void }>(
      'editor.contrib.suggestController',
    )!
    .cancelSuggestWidget();

monaco.languages.registerCompletionItemProvider('sql', {
  triggerCharacters: ['.', "'", '"'],
  async provideCompletionItems(model, position) {
    const help = assistance.get(model)!;
    const [sql, offset] = [model.getValue(), model.getOffsetAt(position)];
    const { span, suggestions, open, valuesOf } = complete(sql, offset, help.tables());
    const range = rangeOf(model, span);
    const typed = sql.slice(span.start, offset);
    const values = valuesOf
      ? await help.valuesLike(valuesOf.table, valuesOf.column.name, typed.replace(/^'/, '')).catch(() => [])
      : [];
    const quote = /^['"]/.exec(typed)?.[0] ?? '';
    const items = [
      ...values.map((value) => ({
        label: value,
        insertText: quoteText(value),
        filterText: typed + value,
        kind: Kind.Value,
      })),
      ...suggestions.map(({ kind, label, text, detail }) => ({
        label,
        insertText: text,
        filterText: quote + label,
        detail,
        kind: kind === 'table' ? Kind.Struct : Kind.Field,
      })),
      ...(open
        ? [...KEYWORDS].map(([label, documentation]) => ({
            label,
            insertText: label,
            documentation,
            kind: Kind.Keyword,
          }))
        : []),
      ...(open ? await help.functions() : []).map(({ name, signature, description }) => ({
        label: name,
        insertText: name,
        detail: signature,
        documentation: description,
        kind: Kind.Function,
      })),
    ];
    return {
      suggestions: items.map((item, i) => ({ ...item, range, sortText: String(i).padStart(5, '0') })),
      incomplete: valuesOf !== undefined,
    };
  },
});

function columnHelp(table: Table | undefined, column: Column): string[] {
  const profile = table?.profiles?.[table.columns.indexOf(column)];
  if (!table || !profile) return [`${column.name}: ${column.type}`];
  return [
    `${table.name}.${column.name}: ${column.type}`,
    `${counted(profile.distinct, 'different value')}, ${numberText(profile.nulls)} empty${profile.min === undefined ? '' : `, from ${profile.min} to ${profile.max}`}`,
    ...(profile.min === undefined && profile.common.length
      ? [`Often ${listed(profile.common.slice(0, 5).map(([value]) => quoted(value)))}`]
      : []),
    ...profile.notes,
  ];
}

async function helpAt(
  help: Assistance,
  sql: string,
  offset: number,
): Promise<{ span: Span; lines: string[] } | undefined> {
  const tokens = lex(sql);
  const i = tokens.findIndex((token) => isName(token) && token.start <= offset && offset <= token.end);
  const span = tokens[i];
  if (!span) return undefined;
  const keyword =
    span.kind === 'word' && keywordAround(tokens[i - 1]?.value ?? '', span.value, tokens[i + 1]?.value ?? '');
  if (keyword) return { span, lines: [keyword, KEYWORDS.get(keyword)!] };
  const called = is(tokens[i + 1], '(') && findByName(await help.functions(), span.value);
  if (called) return { span, lines: [called.signature, called.description] };
  const found = is(tokens[i - 1], 'from', 'join')
    ? undefined
    : columnAt(visibleAt(sql, offset, help.tables()), referenceEndingAt(tokens, i));
  if (found) return { span, lines: columnHelp(found.table, found.column) };
  const table = findByName(help.tables(), span.value);
  return (
    table && {
      span,
      lines: [
        `${table.name}: ${counted(table.rowCount, 'row')}`,
        listed(
          table.columns.map(({ name }) => name),
          20,
        ),
      ],
    }
  );
}

/** Hovers are Markdown, and cells must stay text. */
const literal = (text: string) =>
  clipped(text, 600)
    .replace(/[!-/:-@[-`{-~]/g, '\\$&')
    .replace(/\s+/g, ' ');

monaco.languages.registerHoverProvider('sql', {
  async provideHover(model, position) {
    const help = await helpAt(assistance.get(model)!, model.getValue(), model.getOffsetAt(position));
    return (
      help && {
        range: rangeOf(model, help.span),
        contents: help.lines.filter(Boolean).map((line, i) => ({ value: i ? literal(line) : `**${literal(line)}**` })),
      }
    );
  },
});

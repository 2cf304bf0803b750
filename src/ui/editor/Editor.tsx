import { useEffect, useEffectEvent, useRef } from 'react';
import type { Mistake } from '../../learn/mistakes/mistake';
import type { Span } from '../../sql/tree';
import type { Readable } from '../../workspace/readable';
import { assist, endSuggestions, rangeOf, type Assistance } from './completion-and-hover';
import { monaco } from './monaco';

/** Three lines. */
const LEAST_HEIGHT = 83;

/** The text that an editor shows and changes. */
export interface Draft {
  state: Readable<{ text: string }>;
  spotlight?: Readable<{ span?: Span }>;
  setSql(text: string): void;
}

interface Props {
  draft: Draft;
  help: Assistance;
  placeholder: string;
  mistake?: Mistake;
  onCursor(cursor: Span): void;
  onRun(): void;
}

export default function Editor({ draft, help, placeholder, mistake, onCursor, onRun }: Props) {
  const current = useRef<monaco.editor.ITextModel>(null);
  const host = useRef<HTMLDivElement>(null);
  const run = useEffectEvent(onRun);
  const moved = useEffectEvent(onCursor);
  useEffect(() => {
    const model = (current.current = monaco.editor.createModel(draft.state.getState().text, 'sql'));
    assist(model, help);
    model.setEOL(monaco.editor.EndOfLineSequence.LF);
    const view = monaco.editor.create(host.current!, {
      model,
      theme: 'quern',
      ariaLabel: 'SQL editor',
      placeholder,
      automaticLayout: true,
      editContext: false,
      fixedOverflowWidgets: true,
      fontFamily: getComputedStyle(host.current!).getPropertyValue('--mono'),
      fontSize: 13,
      lineHeight: 21,
      lineNumbersMinChars: 3,
      minimap: { enabled: false },
      overviewRulerLanes: 0,
      padding: { top: 10, bottom: 10 },
      renderLineHighlight: 'none',
      scrollBeyondLastLine: false,
      // Tab leaves the editor, so that the keyboard is never trapped; Ctrl+] indents.
      tabFocusMode: true,
      tabSize: 2,
      wordBasedSuggestions: 'off',
      wordWrap: 'on',
      wrappingIndent: 'indent',
      // No suggestion is chosen until the user moves into the list, so until then Enter starts a new line.
      suggest: { selectionMode: 'never' },
      acceptSuggestionOnCommitCharacter: false,
      quickSuggestions: { other: 'on', strings: 'on', comments: 'off' },
      guides: { indentation: false },
    });
    view.addCommand(monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter, () => {
      view.trigger('run', 'hideSuggestWidget', null);
      run();
    });
    const fit = () => host.current!.style.setProperty('height', `${Math.max(LEAST_HEIGHT, view.getContentHeight())}px`);
    view.onDidContentSizeChange(fit);
    fit();
    let syncing = false;
    const highlight = view.createDecorationsCollection();
    model.onDidChangeContent(({ changes }) => {
      if (changes.some(({ text }) => /^[\s,()]+$/.test(text))) endSuggestions(view);
      highlight.clear();
      if (!syncing) draft.setSql(model.getValue());
    });
    view.onDidChangeCursorSelection(({ selection }) =>
      moved({
        start: model.getOffsetAt(selection.getStartPosition()),
        end: model.getOffsetAt(selection.getEndPosition()),
      }),
    );
    moved({ start: 0, end: 0 });
    const unwatch = draft.spotlight?.subscribe(({ span }) => {
      highlight.set(span ? [{ range: rangeOf(model, span), options: { className: 'spotlight' } }] : []);
      if (span) view.revealRangeInCenterIfOutsideViewport(rangeOf(model, span));
    });
    const unsubscribe = draft.state.subscribe(({ text }, before) => {
      if (text === before.text || text === model.getValue()) return;
      syncing = true;
      // As an edit, so that Ctrl+Z brings the earlier text back.
      model.pushStackElement();
      model.pushEditOperations([], [{ range: model.getFullModelRange(), text }], () => null);
      model.pushStackElement();
      // The cursor goes to the change, so that a mended statement is the one that runs next.
      view.setPosition(
        model.getPositionAt(
          Math.max(
            0,
            text.split('').findIndex((letter, i) => letter !== before.text[i]),
          ),
        ),
      );
      syncing = false;
    });
    return () => {
      unsubscribe();
      unwatch?.();
      view.dispose();
      model.dispose();
    };
  }, [draft, help, placeholder]);
  useEffect(() => {
    const model = current.current!;
    const markers = mistake
      ? [{ ...rangeOf(model, mistake.span), message: mistake.explanation, severity: monaco.MarkerSeverity.Error }]
      : [];
    monaco.editor.setModelMarkers(model, 'quern', markers);
  }, [mistake]);
  return <div className="editor" ref={host} />;
}

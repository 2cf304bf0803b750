import { useEffect, useRef, type RefObject } from 'react';
import type { Mistake } from '../../learn/editor/mistakes';
import { useWorkspace } from '../kit/workspace-context';
import { assist, endSuggestions, rangeOf } from './completion-and-hover';
import { monaco } from './monaco';

/** Three lines. */
const LEAST_HEIGHT = 83;

export default function Editor({ mistake, selection }: { mistake?: Mistake; selection: RefObject<string> }) {
  const workspace = useWorkspace();
  const current = useRef<monaco.editor.ITextModel>(null);
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const {
      editor,
      status: { launch },
    } = workspace;
    const model = (current.current = monaco.editor.createModel(editor.state.getState().text, 'sql'));
    assist(model, workspace);
    model.setEOL(monaco.editor.EndOfLineSequence.LF);
    const view = monaco.editor.create(host.current!, {
      model,
      theme: 'quern',
      ariaLabel: 'SQL editor',
      placeholder: 'Write SQL here, or ask a question to see its SQL.',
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
      launch(editor.run());
    });
    const fit = () => host.current!.style.setProperty('height', `${Math.max(LEAST_HEIGHT, view.getContentHeight())}px`);
    view.onDidContentSizeChange(fit);
    fit();
    let syncing = false;
    const highlight = view.createDecorationsCollection();
    model.onDidChangeContent(({ changes }) => {
      if (changes.some(({ text }) => /^[\s,()]+$/.test(text))) endSuggestions(view);
      highlight.clear();
      if (!syncing) editor.setSql(model.getValue());
    });
    view.onDidChangeCursorSelection((event) => (selection.current = model.getValueInRange(event.selection)));
    const unwatch = editor.spotlight.subscribe(({ span }) => {
      highlight.set(span ? [{ range: rangeOf(model, span), options: { className: 'spotlight' } }] : []);
      if (span) view.revealRangeInCenterIfOutsideViewport(rangeOf(model, span));
    });
    const unsubscribe = editor.state.subscribe(({ text }, before) => {
      if (text === before.text || text === model.getValue()) return;
      syncing = true;
      // As an edit, so that Ctrl+Z brings the earlier text back.
      model.pushStackElement();
      model.pushEditOperations([], [{ range: model.getFullModelRange(), text }], () => null);
      model.pushStackElement();
      view.setPosition({ lineNumber: 1, column: 1 });
      syncing = false;
    });
    return () => {
      unsubscribe();
      unwatch();
      view.dispose();
      model.dispose();
    };
  }, [selection, workspace]);
  useEffect(() => {
    const model = current.current!;
    const markers = mistake
      ? [{ ...rangeOf(model, mistake.span), message: mistake.explanation, severity: monaco.MarkerSeverity.Error }]
      : [];
    monaco.editor.setModelMarkers(model, 'quern', markers);
  }, [mistake]);
  return <div className="editor" ref={host} />;
}

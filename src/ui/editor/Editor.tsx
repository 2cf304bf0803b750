import { useEffect, useRef } from 'react';
import { editor, runEditor, setSql } from '../../workspace/editor';
import { launch } from '../../workspace/status';
import { monaco } from './monaco';

export default function Editor() {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const model = monaco.editor.createModel(editor.getState().text, 'sql');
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
      bracketPairColorization: { enabled: false },
    });
    view.addCommand(monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter, () => launch(runEditor()));
    let syncing = false;
    model.onDidChangeContent(() => syncing || setSql(model.getValue()));
    const unsubscribe = editor.subscribe(({ text }, before) => {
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
      view.dispose();
      model.dispose();
    };
  }, []);
  return <div className="editor" ref={host} />;
}

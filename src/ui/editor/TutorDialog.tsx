import Prose from '../conversation/Prose';
import { Dialog } from '../kit/Dialog';
import { useLoaded } from '../kit/hooks';
import { Loading, Notice } from '../kit/Notice';
import { useWorkspace } from '../kit/workspace-context';
import { SqlDiff } from './SqlDiff';

/** "Fix it" when there is an error, and "Explain this" otherwise. Closing it stops the request. */
export default function TutorDialog({
  sql,
  selection = '',
  error,
}: {
  sql: string;
  selection?: string;
  error?: string;
}) {
  const { editorHelp, editor } = useWorkspace();
  const {
    value,
    error: failure,
    loading,
  } = useLoaded(
    async (signal): Promise<{ reason: string; sql?: string }> =>
      error
        ? editorHelp.fixWithModel(sql, error, signal)
        : { reason: await editorHelp.explainWithModel(sql, selection || sql, signal) },
    [],
  );
  const fixed = value?.sql;
  return (
    <Dialog
      title={error ? 'Fix it' : 'Explain this'}
      action={fixed ? { label: 'Use this', run: () => editor.setSql(fixed) } : undefined}
    >
      {fixed ? <SqlDiff from={sql} to={fixed} /> : <pre>{selection || sql}</pre>}
      {loading && <Loading>Asking the model…</Loading>}
      {failure && <Notice tone="problem">{failure}</Notice>}
      {value && (
        <div className="prose">
          <Prose text={value.reason} />
        </div>
      )}
    </Dialog>
  );
}

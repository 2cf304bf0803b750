import { useState } from 'react';
import type { Result } from '../../catalog/table';
import { counted } from '../../text/wording';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { useWorkspace } from '../kit/workspace-context';
import { Differences } from '../result/Differences';
import { SqlDiff } from './SqlDiff';

export default function VersionsDialog({ current }: { current: Result }) {
  const { results, editor } = useWorkspace();
  const [versions] = useState(() => results.versions(current));
  const [earlier, setEarlier] = useState(versions[0]!);
  const { text, offered } = editor.state.getState();
  const unrun = text !== offered;
  const { value: comparison, error } = useLoaded(
    async (signal) => (unrun ? undefined : results.compare(earlier, current, signal)),
    [earlier],
  );
  const unchanged = comparison?.same && !comparison.missingColumns.length && !comparison.extraColumns.length;
  return (
    <Dialog
      wide
      title="Compare versions"
      extra={<Button onClick={() => (editor.show(earlier.id), closeDialog())}>Go back to that version</Button>}
    >
      <Field label="Compare the editor with">
        <select
          value={earlier.id}
          onChange={(event) => setEarlier(versions.find(({ id }) => id === event.target.value)!)}
        >
          {versions.map(({ id, name, origin, rowCount }) => (
            <option key={id} value={id}>
              {name}: {origin.author === 'user' ? 'yours' : 'suggested'}, {counted(rowCount, 'row')}
            </option>
          ))}
        </select>
      </Field>
      <SqlDiff from={earlier.origin.sql} to={text} />
      <h3>The result</h3>
      {error && <Notice tone="problem">{error}</Notice>}
      <p>
        {unrun
          ? 'Run your edit to see how the result changes.'
          : unchanged
            ? `The same rows${comparison.sameOrder ? '' : ', in another order'}.`
            : `${counted(earlier.rowCount, 'row')} → ${counted(current.rowCount, 'row')}`}
      </p>
      {comparison && <Differences comparison={comparison} first="Gone" second="New" />}
    </Dialog>
  );
}

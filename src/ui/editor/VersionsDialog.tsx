import { useState } from 'react';
import { compareResults } from '../../analysis/compare-results';
import { versionsOf } from '../../catalog/ancestry';
import type { Table } from '../../catalog/table';
import { counted } from '../../text/wording';
import { editor, showResult } from '../../workspace/editing/editor';
import { catalog } from '../../workspace/workspace';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { Differences } from '../result/Differences';
import { SqlDiff } from './SqlDiff';

export default function VersionsDialog({ current }: { current: Table }) {
  const [versions] = useState(() => versionsOf(catalog, current));
  const [earlier, setEarlier] = useState(versions[0]!);
  const { text, offered } = editor.getState();
  const unrun = text !== offered;
  const { value: comparison, error } = useLoaded(
    async (signal) => (unrun ? undefined : compareResults(catalog, earlier, current, signal)),
    [earlier],
  );
  const unchanged = comparison?.same && !comparison.missingColumns.length && !comparison.extraColumns.length;
  return (
    <Dialog
      wide
      title="Compare versions"
      extra={<Button onClick={() => (showResult(earlier.id), closeDialog())}>Go back to {earlier.name}</Button>}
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

import { useState } from 'react';
import { Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

export default function PasteDialog() {
  const { imports } = useWorkspace();
  const launch = useLaunch();
  const [text, setText] = useState('');
  return (
    <Dialog
      title="Paste cells"
      action={{ label: 'Add as a table', disabled: !text.trim(), run: () => launch(imports.addCells(text)) }}
    >
      <Field label="Cells" hint="Copy them from a spreadsheet, with the column names in the first row.">
        <textarea data-first rows={10} wrap="off" value={text} onChange={(event) => setText(event.target.value)} />
      </Field>
    </Dialog>
  );
}

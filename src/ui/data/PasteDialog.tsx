import { useState } from 'react';
import { addCells } from '../../workspace/data/imports';
import { launch } from '../../workspace/status';
import { Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';

export default function PasteDialog() {
  const [text, setText] = useState('');
  return (
    <Dialog
      title="Paste cells"
      action={{ label: 'Add as a table', disabled: !text.trim(), run: () => launch(addCells(text)) }}
    >
      <Field label="Cells" hint="Copy them from a spreadsheet, with the column names in the first row.">
        <textarea data-first rows={10} wrap="off" value={text} onChange={(event) => setText(event.target.value)} />
      </Field>
    </Dialog>
  );
}

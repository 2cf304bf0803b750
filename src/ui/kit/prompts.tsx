import { useState } from 'react';
import { Dialog, openDialog } from './Dialog';
import { Field } from './Field';

/** Asks before something that cannot be undone. */
export const confirm = (title: string, consequence: string, label: string, run: () => unknown) =>
  openDialog(
    <Dialog title={title} action={{ label, danger: true, run }}>
      <p>{consequence}</p>
    </Dialog>,
  );

interface NameProps {
  title: string;
  initial: string;
  hint?: string;
  save(name: string): unknown;
}

function NameDialog({ title, initial, hint, save }: NameProps) {
  const [name, setName] = useState(initial);
  return (
    <Dialog title={title} action={{ label: 'Save', disabled: !name.trim(), run: () => save(name.trim()) }}>
      <Field label="Name" hint={hint}>
        <input
          data-first
          value={name}
          onChange={(event) => setName(event.target.value)}
          onFocus={(event) => event.target.select()}
        />
      </Field>
    </Dialog>
  );
}

export const askName = (props: NameProps) => openDialog(<NameDialog {...props} />);

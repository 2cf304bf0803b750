import { useState } from 'react';
import type { ImportedTable } from '../../catalog/table';
import { checkedAddress } from '../../workspace/data/fetch-file';
import { Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

const PROMISE =
  'Quern fetches it with no cookie or password, and again on Refresh. That site sees the request, and none of your data.';

/** Asks for an address, or for leave to fetch one that a link brought. */
export default function AddressDialog({ table, linked }: { table?: ImportedTable; linked?: string }) {
  const { origins } = useWorkspace();
  const launch = useLaunch();
  const [address, setAddress] = useState(linked ?? '');
  const run = () => launch(origins.addAddress(checkedAddress(address).href, table));
  const action = { label: 'Fetch', disabled: !address.trim(), run };
  if (linked)
    return (
      <Dialog title="Open this file?" action={action}>
        <p>The link that you followed asks to open</p>
        <p className="address" dir="ltr">
          {URL.canParse(linked) ? new URL(linked).href : linked}
        </p>
        <p className="small muted">Nothing has been fetched yet. {PROMISE}</p>
      </Dialog>
    );
  return (
    <Dialog title={table ? `Add to ${table.name} from an address` : 'Add from an address'} action={action}>
      <Field label="Address" hint={`A public link to a data file, or to a sheet that is published as CSV. ${PROMISE}`}>
        <input
          data-first
          inputMode="url"
          placeholder="https://"
          value={address}
          onChange={(event) => setAddress(event.target.value)}
        />
      </Field>
    </Dialog>
  );
}

import { useStore } from 'zustand';
import { localZone } from '../../engine/time-zones';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { Check, Field } from '../kit/Field';
import { chooseTheme, theme, type ThemeChoice } from '../kit/theme';
import { useWorkspace } from '../kit/workspace-context';
import { EncoderSetting } from './EncoderSetting';
import { openEmbeddings, openStorage } from './dialogs';

export default function SettingsDialog() {
  const { device, modelSettings } = useWorkspace();
  const { choice } = useStore(theme);
  const { embeddings } = useStore(device.connections.state);
  const { privacy, review, verifiedOnly, cap } = useStore(modelSettings.state);
  return (
    <Dialog title="Settings" extra={<Button onClick={openStorage}>Storage and erasing</Button>}>
      <fieldset className="stack tight">
        <legend>What a model may see</legend>
        <Check
          group="privacy"
          label="Samples"
          hint="Column names, three rows of each table, common values, and small results."
          checked={privacy === 'samples'}
          onChange={() => modelSettings.configure({ privacy: 'samples' })}
        />
        <Check
          group="privacy"
          label="Schema only"
          hint="Column names and types, and no values at all. To hide just one column, choose it in the sidebar."
          checked={privacy === 'schema'}
          onChange={() => modelSettings.configure({ privacy: 'schema' })}
        />
      </fieldset>
      <fieldset className="stack tight">
        <legend>What a model may run</legend>
        <Check
          label="Let me review each query first"
          checked={review}
          onChange={(on) => modelSettings.configure({ review: on })}
        />
        <Check
          label="Verified queries only"
          hint="It cannot write SQL of its own."
          checked={verifiedOnly}
          onChange={(on) => modelSettings.configure({ verifiedOnly: on })}
        />
      </fieldset>
      <Field
        label="Spending cap for each conversation, in dollars"
        hint="Empty for none. It applies to every Claude model, and to providers that report their cost."
      >
        <input
          type="number"
          min={0}
          step="any"
          defaultValue={cap ?? ''}
          onChange={({ target: { value } }) =>
            modelSettings.configure({ cap: value === '' ? null : Math.max(0, Number(value)) })
          }
        />
      </Field>
      <EncoderSetting />
      <div className="row">
        <span className="grow">An embeddings endpoint, to use in its place</span>
        <Button onClick={openEmbeddings}>{embeddings ? embeddings.name : 'Set up'}</Button>
      </div>
      <p className="small muted">Dates and times are in this device's time zone, {localZone()}.</p>
      <Field label="Appearance">
        <select value={choice} onChange={(event) => chooseTheme(event.target.value as ThemeChoice)}>
          <option value="system">Same as this device</option>
          <option value="light">Light</option>
          <option value="dark">Dark</option>
        </select>
      </Field>
      <p className="small">
        <a className="link" href="./licences.txt" target="_blank">
          Licences
        </a>
      </p>
    </Dialog>
  );
}

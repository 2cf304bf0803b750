import { useStore } from 'zustand';
import { Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { chooseTheme, theme, type ThemeChoice } from '../kit/theme';

export default function SettingsDialog() {
  const { choice } = useStore(theme);
  return (
    <Dialog title="Settings">
      <Field label="Appearance">
        <select value={choice} onChange={(event) => chooseTheme(event.target.value as ThemeChoice)}>
          <option value="system">Same as this device</option>
          <option value="light">Light</option>
          <option value="dark">Dark</option>
        </select>
      </Field>
    </Dialog>
  );
}

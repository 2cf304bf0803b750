import { cloneElement, useId, type ReactElement, type ReactNode } from 'react';

export function Field({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: ReactNode;
  children: ReactElement<{ id?: string; 'aria-describedby'?: string }>;
}) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {cloneElement(children, { id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} className="small muted">
          {hint}
        </p>
      )}
    </div>
  );
}

interface CheckProps {
  label: string;
  hint?: string;
  /** Makes it one of a group of radio buttons. */
  group?: string;
  checked: boolean;
  onChange(checked: boolean): void;
}

export const Check = ({ label, hint, group, checked, onChange }: CheckProps) => (
  <label className="check">
    <input
      type={group ? 'radio' : 'checkbox'}
      name={group}
      checked={checked}
      onChange={(event) => onChange(event.target.checked)}
    />
    <span>
      {label}
      {hint && <small>{hint}</small>}
    </span>
  </label>
);

/** A labelled list to choose one from. Each option is its value and its words. */
export const Choice = ({
  label,
  hint,
  value,
  options,
  onChange,
}: {
  label: string;
  hint?: ReactNode;
  value: string;
  options: (readonly [value: string, text: string])[];
  onChange(value: string): void;
}) => (
  <Field label={label} hint={hint}>
    <select value={value} onChange={(event) => onChange(event.target.value)}>
      {options.map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  </Field>
);

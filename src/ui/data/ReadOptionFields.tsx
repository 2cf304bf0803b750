import type { ChosenType, ImportReport, ReadOptions } from '../../formats/read-types';
import { kindOf, type Column } from '../../sql/types';
import { Button } from '../kit/Button';
import { Check, Field } from '../kit/Field';

const ENCODINGS = {
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16',
  'utf-16be': 'UTF-16, big-endian',
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic (KOI8)',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  macintosh: 'Mac Roman',
  shift_jis: 'Japanese (Shift-JIS)',
  'euc-jp': 'Japanese (EUC)',
  gbk: 'Chinese (GBK)',
  big5: 'Chinese (Big5)',
  'euc-kr': 'Korean (EUC-KR)',
};

const CHOICES: ['encoding' | 'separator' | 'dateOrder' | 'decimalMark', string, Record<string, string>][] = [
  ['encoding', 'Encoding', ENCODINGS],
  [
    'separator',
    'Separator',
    { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Pipe', ' ': 'Spaces', '': 'None (one column)' },
  ],
  ['dateOrder', 'Date order', { day: 'Day first (31/01)', month: 'Month first (01/31)' }],
  ['decimalMark', 'Decimal mark', { '.': 'Point (1,234.5)', ',': 'Comma (1.234,5)' }],
];
const AUTO = 'auto';

interface Props {
  options: ReadOptions;
  used: ImportReport['used'];
  columns: Column[];
  onChange(options: ReadOptions): void;
}

/** A control for each option that applies to the file. */
export function ReadOptionFields({ options, used, columns, onChange }: Props) {
  const set = (change: ReadOptions) => onChange({ ...options, ...change });
  const setType = (name: string, type: string) => {
    const others = Object.entries(options.types ?? {}).filter(([other]) => other !== name);
    set({ types: Object.fromEntries(type === AUTO ? others : [...others, [name, type as ChosenType]]) });
  };
  const applies = CHOICES.filter(([key]) => key in used || key === 'dateOrder' || key === 'decimalMark');
  return (
    <>
      <div className="fields">
        {applies.map(([key, label, names]) => (
          <Field key={key} label={label}>
            <select
              value={options[key] ?? AUTO}
              onChange={({ target: { value } }) => set({ [key]: value === AUTO ? undefined : value })}
            >
              <option value={AUTO}>
                {used[key] === undefined || options[key] !== undefined
                  ? 'Automatic'
                  : `Auto: ${names[used[key]] ?? used[key]}`}
              </option>
              {Object.entries(names).map(([value, name]) => (
                <option key={value} value={value}>
                  {name}
                </option>
              ))}
            </select>
          </Field>
        ))}
        {(used.range ?? options.range) !== undefined && (
          <Field label="Range">
            <input
              placeholder={`Auto: ${used.range}`}
              value={options.range ?? ''}
              onChange={({ target: { value } }) => set({ range: value || undefined })}
            />
          </Field>
        )}
        {used.headerLine !== undefined && (
          <Field label="Header row (0 for none)">
            <input
              type="number"
              min={0}
              max={300}
              placeholder={`Auto: ${used.headerLine}`}
              value={options.headerLine ?? ''}
              onChange={({ target: { value } }) =>
                set({ headerLine: value === '' ? undefined : Math.max(0, Math.floor(Number(value))) })
              }
            />
          </Field>
        )}
      </div>
      {used.keepTotals !== undefined && (
        <Check
          label="Keep totals rows as data"
          checked={Boolean(options.keepTotals)}
          onChange={(keepTotals) => set({ keepTotals })}
        />
      )}
      {used.keepBlanks !== undefined && (
        <Check
          label="Leave headings and blanks as they are"
          checked={Boolean(options.keepBlanks)}
          onChange={(keepBlanks) => set({ keepBlanks })}
        />
      )}
      {options.verdicts && (
        <div>
          <Button onClick={() => set({ verdicts: undefined })}>Forget my answers about doubtful rows</Button>
        </div>
      )}
      <details>
        <summary>Column types</summary>
        <div className="fields column-types">
          {columns.slice(0, 300).map(({ name, type }) => (
            <Field key={name} label={name}>
              <select value={options.types?.[name] ?? AUTO} onChange={(event) => setType(name, event.target.value)}>
                <option value={AUTO}>
                  {options.types?.[name]
                    ? 'Automatic'
                    : `Auto: ${kindOf(type) === 'other' ? type.toLowerCase() : kindOf(type)}`}
                </option>
                <option value="text">Text</option>
                <option value="number">Number</option>
                <option value="date">Date</option>
              </select>
            </Field>
          ))}
        </div>
      </details>
    </>
  );
}

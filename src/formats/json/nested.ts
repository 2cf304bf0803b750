import { quoteName } from '../../sql/quote';
import { Extent } from '../values/census';
import { numberType } from '../values/number-plan';
import { parseNumber } from '../values/numbers';
import { isObject, jsonText, numberText, type Json } from './parse';

/** More keys than this are data, such as ids, rather than fields. */
const MOST_FIELDS = 200;

const inQuotes = (text: string) => `'${text.replace(/['\\]/g, '\\$&')}'`;
const plainNumber = (text: string) => parseNumber(text)?.['.'] ?? text;

/** The type of everything seen at one place in the records: a list, a struct or, where they disagree, JSON text. */
export class Shape {
  private readonly kinds = new Set<'number' | 'boolean' | 'text' | 'list' | 'struct'>();
  private readonly numbers = new Extent();
  private readonly fields = new Map<string, Shape>();
  private item?: Shape;
  private settled?: string;

  add(value: Json | undefined): void {
    if (value === null || value === undefined) return;
    const number = numberText(value);
    if (number !== undefined) {
      this.kinds.add('number');
      this.numbers.add(plainNumber(number));
    } else if (Array.isArray(value)) {
      this.kinds.add('list');
      for (const item of value) (this.item ??= new Shape()).add(item);
    } else if (isObject(value)) {
      this.kinds.add('struct');
      for (const [key, inner] of Object.entries(value)) {
        if (!this.fields.has(key) && this.fields.size <= MOST_FIELDS) this.fields.set(key, new Shape());
        this.fields.get(key)?.add(inner);
      }
    } else this.kinds.add(typeof value === 'string' ? 'text' : 'boolean');
  }

  get isNested(): boolean {
    return this.kinds.has('list') || this.kinds.has('struct');
  }

  get type(): string {
    return (this.settled ??= this.findType());
  }

  private findType(): string {
    const kind = this.kinds.size === 1 ? [...this.kinds][0] : 'text';
    if (kind === 'number') return numberType(this.numbers, false);
    if (kind === 'boolean') return 'BOOLEAN';
    if (kind === 'list') return `${this.item?.type ?? 'VARCHAR'}[]`;
    const names = new Set(
      [...this.fields.keys()].filter((key) => key && !key.includes('\0')).map((key) => key.toLowerCase()),
    );
    if (kind !== 'struct' || names.size === 0 || names.size !== this.fields.size || names.size > MOST_FIELDS)
      return 'VARCHAR';
    return `STRUCT(${[...this.fields].map(([key, shape]) => `${quoteName(key)} ${shape.type}`).join(', ')})`;
  }

  /** The text that DuckDB casts to this type. */
  spell(value: Json, inside = false): string {
    if (value === null) return 'NULL';
    if (this.type === 'VARCHAR') {
      const text = numberText(value) ?? (typeof value === 'string' ? value : jsonText(value));
      return inside ? inQuotes(text) : text;
    }
    if (Array.isArray(value)) return `[${value.map((item) => this.item!.spell(item, true)).join(', ')}]`;
    if (isObject(value))
      return `{${Object.entries(value)
        .map(([key, inner]) => `${inQuotes(key)}: ${this.fields.get(key)!.spell(inner, true)}`)
        .join(', ')}}`;
    return plainNumber(numberText(value) ?? String(value));
  }
}

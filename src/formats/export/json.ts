import { DataType, tableFromIPC, type Field, type Vector } from 'apache-arrow';

function spell(values: Vector, row: number, { type }: Field<DataType>): string {
  if (!values.isValid(row)) return 'null';
  if (DataType.isStruct(type))
    return `{${type.children.map((field, i) => `${JSON.stringify(field.name)}:${spell(values.getChildAt(i)!, row, field)}`).join(',')}}`;
  if (DataType.isMap(type)) {
    const entries = [...(values.get(row) as Iterable<[unknown, unknown]>)];
    const [, field] = type.children[0]!.type.children;
    return `{${entries.map(([key, value]) => `${JSON.stringify(String(key))}:${typeof value === 'string' ? leaf(value, field!.type as DataType) : JSON.stringify(value)}`).join(',')}}`;
  }
  if (DataType.isList(type) || DataType.isFixedSizeList(type)) {
    const items = values.get(row) as Vector;
    return `[${Array.from({ length: items.length }, (_, i) => spell(items, i, type.children[0]!)).join(',')}]`;
  }
  return leaf(String(values.get(row)), type);
}

function leaf(text: string, type: DataType): string {
  const bare =
    DataType.isBool(type) ||
    ((DataType.isInt(type) || DataType.isFloat(type) || DataType.isDecimal(type)) && /\d$/.test(text));
  return bare ? text.replace(/^(-?)\./, '$10.') : JSON.stringify(text);
}

/** Records with every digit kept. `texts` holds the rows with each value as text, and `types` no rows but their real types. */
export async function writeJson(types: Blob, texts: Blob): Promise<Blob> {
  const { fields } = tableFromIPC(new Uint8Array(await types.arrayBuffer())).schema;
  const parts: Blob[] = [];
  for (const batch of tableFromIPC(new Uint8Array(await texts.arrayBuffer())).batches.filter(
    ({ numRows }) => numRows,
  )) {
    const columns = fields.map((_, i) => batch.getChildAt(i)!);
    const record = (row: number) =>
      `{${fields.map((field, i) => `${JSON.stringify(field.name)}:${spell(columns[i]!, row, field)}`).join(',')}}`;
    parts.push(
      new Blob([
        parts.length ? ',\n' : '\n',
        Array.from({ length: batch.numRows }, (_, row) => record(row)).join(',\n'),
      ]),
    );
  }
  return new Blob(['[', ...parts, '\n]\n'], { type: 'application/json' });
}

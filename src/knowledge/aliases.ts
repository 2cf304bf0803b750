/** Another name for a table or column or, with values, for some of a column's values. */
export interface Alias {
  name: string;
  values: string[];
}

const ENTRY = /((?:(?!\s=\s)[^,])+)(?:\s=\s+(?:"((?:[^"]|"")*)"|([^,]*)))?/g;

/** Reads `turnover, groceries = FRESHCO, groceries = "Ali, Sons"`. */
export function aliasesIn(text: string): Alias[] {
  const entries = [...text.matchAll(ENTRY)].map(([, name, quotedValue, value]) => ({
    name: name!.trim(),
    value: quotedValue?.replaceAll('""', '"') ?? value?.trim(),
  }));
  return [...Map.groupBy(entries, ({ name }) => name)]
    .filter(([name]) => name)
    .map(([name, same]) => ({ name, values: same.flatMap(({ value }) => value ?? []) }));
}

export function aliasText({ name, values }: Alias): string {
  const spelled = (value: string) => (/[,"]|^\s|\s$/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  return values.length ? values.map((value) => `${name} = ${spelled(value)}`).join(', ') : name;
}

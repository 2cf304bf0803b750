export const escaped = (text: string) =>
  text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`).replace(/(?![\n\t])\p{Cc}|[\p{Cs}\ufffe\uffff]/gu, '');

export type Attributes = Record<string, string | number | undefined>;

/** An element around markup that is already safe. */
export function tag(name: string, attributes: Attributes, ...inner: string[]): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? +value.toFixed(2) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}>${inner.join('')}</${name}>`;
}

/** An element around text. */
export const textTag = (name: string, text: string, className?: string) =>
  tag(name, { class: className }, escaped(text));

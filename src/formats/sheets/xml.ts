import { decoded } from '../text/encoding';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** XML text as it reads. Excel also writes control characters as _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes('&') && !text.includes('_x') && !text.includes('<!')) return text;
  return text.replace(
    /<!\[CDATA\[([^]*?)\]\]>|&(?:#x([\da-fA-F]+)|#(\d+)|(\w+));|_x([\da-fA-F]{4})_/g,
    (all, raw?: string, hex?: string, decimal?: string, name?: string, code?: string) => {
      if (raw !== undefined) return raw;
      if (name) return ENTITIES[name] ?? all;
      return String.fromCodePoint(decimal ? Number(decimal) : parseInt((hex ?? code)!, 16));
    },
  );
}

export interface XmlElement {
  attributes: string;
  inner: string;
}

const patterns = new Map<string, RegExp>();

/** Every element of one name, under any prefix. In a workbook, none holds another of its own name. */
export function* elements(xml: string, name: string): Generator<XmlElement, void> {
  if (!patterns.has(name))
    patterns.set(
      name,
      new RegExp(
        `<(?:\\w+:)?${name}((?:\\s+[\\w:.-]+\\s*=\\s*(?:"[^"]*"|'[^']*'))*)\\s*(?:/>|>([^]*?)</(?:\\w+:)?${name}>)`,
        'g',
      ),
    );
  const pattern = patterns.get(name)!;
  for (let from = 0; ;) {
    pattern.lastIndex = from;
    const match = pattern.exec(xml);
    if (!match) return;
    from = pattern.lastIndex;
    yield { attributes: match[1]!, inner: match[2] ?? '' };
  }
}

export const element = (xml: string, name: string) => elements(xml, name).next().value ?? undefined;

export function attribute(of: XmlElement | undefined, name: string): string | undefined {
  if (!patterns.has(`@${name}`))
    patterns.set(`@${name}`, new RegExp(`\\s(?:\\w+:)?${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`));
  const match = of && patterns.get(`@${name}`)!.exec(of.attributes);
  return match ? unescaped(match[1] ?? match[2]!) : undefined;
}

export const isSet = (of: XmlElement | undefined, name: string) => /^(1|true)$/.test(attribute(of, name) ?? '');

/** A part's text in pieces that each end with a whole element of this name, or with the part. */
export async function* xmlPieces(part: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<string> {
  let rest = '';
  const closing = new RegExp(`</(?:\\w+:)?${name}>`, 'y');
  for await (const chunk of decoded(part)) {
    rest += chunk;
    let end = rest.length;
    do closing.lastIndex = end = rest.lastIndexOf('</', end - 1);
    while (end > 0 && !closing.test(rest));
    if (end <= 0) continue;
    const piece = rest.slice(0, closing.lastIndex);
    rest = rest.slice(piece.length);
    yield piece;
  }
  yield rest;
}

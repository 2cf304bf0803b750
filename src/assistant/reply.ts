export interface Reply {
  answer: string;
  assumptions: string[];
  /** Whether the model said that the data cannot answer the question. */
  cannot: boolean;
}

/** Separates the marks that the prompt asks for from the prose. */
export function parseReply(text: string): Reply {
  const assumptions: string[] = [];
  const answer = text
    .replace(/^\s*\[cannot\]\s*/i, '')
    .replace(/^[-* ]*\**Assumed:\** *(.+)\n?/gim, (_, assumption: string) => (assumptions.push(assumption.trim()), ''));
  return { answer: answer.trim(), assumptions, cannot: /^\s*\[cannot\]/i.test(text) };
}

/** The numbers of the notes or findings that a reply cites. */
export const citations = (text: string, kind: 'note' | 'finding') => [
  ...new Set([...text.matchAll(new RegExp(`\\[${kind} (\\d+)\\]`, 'gi'))].map((match) => Number(match[1]))),
];

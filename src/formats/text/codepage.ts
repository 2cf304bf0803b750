/** Letters beyond ASCII, by language, for the code pages that extend the Latin alphabet. */
const LATIN: Record<string, string[]> = {
  'windows-1252': ['äöüßé', 'àâçéèêëîïôùûüœ', 'áéíñóúüºª', 'áàâãçéêíóôõúºª', 'àèéìòù', 'åæøé', 'åäöé'],
  'windows-1250': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ'],
  'windows-1254': ['çğıöşüİâ'],
  'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž'],
};
const WESTERN = 'áàâãäåæçéèêëíîïñóôõöøúüßšžðýþ';

/** The commonest letters of each other alphabet. Text read in the wrong one has far fewer of them. */
const ALPHABETS: Record<string, string> = {
  'windows-1251': 'оеаинтсрвлкмдпі',
  'windows-1253': 'αοιετσνηυρπκμλςάέίόή',
  'windows-1255': 'יוהלארתבמשנם',
  'windows-1256': 'اليمونربتةدع',
  'koi8-r': 'оеаинтсрвлкмдп',
};

/** The first bytes of each double-byte encoding's everyday characters, and the script that they must give. */
const DOUBLE_BYTE: Record<string, { everyday: (lead: number, trail: number) => boolean; script: RegExp }> = {
  'euc-kr': {
    everyday: (lead, trail) => trail > 0xa0 && (lead === 0xa1 || (lead >= 0xb0 && lead <= 0xc8)),
    script: /\p{sc=Hangul}/u,
  },
  gbk: {
    everyday: (lead, trail) => trail > 0xa0 && (lead === 0xa1 || lead === 0xa3 || (lead >= 0xb0 && lead <= 0xd7)),
    script: /\p{sc=Han}/u,
  },
  shift_jis: {
    everyday: (lead) => lead <= 0x83 || (lead >= 0x88 && lead <= 0x98),
    script: /[\p{sc=Han}\u3040-\u30ff]/u,
  },
  big5: { everyday: (lead) => lead === 0xa1 || (lead >= 0xa4 && lead <= 0xc6), script: /\p{sc=Han}/u },
};

const CODE_PAGES = [...Object.keys(LATIN), ...Object.keys(ALPHABETS), ...Object.keys(DOUBLE_BYTE)];

const share = <T>(items: T[], test: (item: T) => boolean) => items.filter(test).length / (items.length || 1);
const isAsciiLetter = (char = '') => /[a-z]/i.test(char);
const foreignChars = (text: string) =>
  [...text.matchAll(/[^\p{ASCII}]/gu)].map(({ 0: char, index }) => ({
    char,
    before: text[index - 1] ?? '',
    after: text[index + 1] ?? '',
  }));
const breaksCase = (before: string, char: string) => /\p{Ll}/u.test(before) && /\p{Lu}/u.test(char);

function latinScore(text: string, encoding: string): number {
  const chars = foreignChars(text);
  const covered = (letters: string) =>
    share(chars, ({ char, before, after }) => {
      if (!/\p{L}/u.test(char))
        return (
          /[€£¥©®°±§µ²³½¼¾×·«»‘’“”„–—…•™¿¡´\u00a0]/.test(char) &&
          (/[’´–—\u00a0]/.test(char) || !(/\p{L}/u.test(before) && /\p{L}/u.test(after)))
        );
      const crowded = /[^\p{ASCII}]{2}/u.test(before + after);
      const alone = !/\p{L}/u.test(before + after) && !'àèé'.includes(char);
      return (
        (letters.includes(char) || letters.includes(char.toLowerCase())) &&
        !crowded &&
        !alone &&
        !breaksCase(before, char)
      );
    });
  const best = Math.max(...LATIN[encoding]!.map(covered), encoding === 'windows-1252' ? covered(WESTERN) * 0.97 : 0);
  const words = text.match(/\p{L}{2,}/gu)?.filter((word) => /[^\p{ASCII}]/u.test(word)) ?? [];
  return best * (1 - share(words, (word) => !/[a-z]/i.test(word)) * 0.7);
}

function alphabetScore(text: string, encoding: string): number {
  const chars = foreignChars(text);
  const inWords = share(
    chars,
    ({ char, before, after }) =>
      /[\p{L}№«»–—]/u.test(char) && !isAsciiLetter(before) && !isAsciiLetter(after) && !breaksCase(before, char),
  );
  const common = share(chars, ({ char }) => ALPHABETS[encoding]!.includes(char.toLowerCase()));
  return inWords * Math.min(1, 0.3 + common) * (chars.length < 3 ? 0.6 : 0.99);
}

function doubleByteScore(bytes: Uint8Array, text: string, encoding: string): number {
  const { everyday, script } = DOUBLE_BYTE[encoding]!;
  if (!script.test(text)) return 0;
  const pairs: [number, number][] = [];
  for (let i = 0; i < bytes.length; i++) {
    const halfWidthKana = encoding === 'shift_jis' && bytes[i]! >= 0xa1 && bytes[i]! <= 0xdf;
    if (bytes[i]! >= 0x80 && !halfWidthKana) pairs.push([bytes[i]!, bytes[++i] ?? 0]);
  }
  const chars = foreignChars(text);
  const inLatinWord = share(chars, ({ before, after }) => isAsciiLetter(before) && !/[^\p{ASCII}]/u.test(after));
  const broken = share(chars, ({ char }) => /[\ufffd\ue000-\uf8ff]/.test(char));
  // Any Korean is also valid GBK, but keeps to the first two thirds of its everyday characters.
  const narrow = encoding === 'gbk' && pairs.length > 5 && pairs.every(([lead]) => lead <= 0xc8);
  return (
    (narrow ? 0.9 : 1) *
    share(pairs, (pair) => everyday(...pair)) *
    (1 - inLatinWord * 0.7) *
    Math.max(0, 1 - broken * 10) *
    Math.min(1, (pairs.length * 2) / chars.length)
  );
}

/**
 * Ranks code pages by how much the text then looks like writing. chardet's statistics need running prose, so on a
 * table of names and codes they only break ties.
 */
export async function guessCodePage(bytes: Uint8Array): Promise<{ encoding: string; sure: boolean }> {
  const { analyse } = await import('chardet');
  const votes = analyse(bytes).map(({ name, confidence }) => ({
    name: name.toLowerCase().replace('gb18030', 'gbk'),
    confidence,
  }));
  const ranked = CODE_PAGES.map((encoding, rank) => {
    const text = new TextDecoder(encoding).decode(bytes, { stream: true });
    const fit =
      encoding in LATIN
        ? latinScore(text, encoding)
        : encoding in ALPHABETS
          ? alphabetScore(text, encoding)
          : doubleByteScore(bytes, text, encoding);
    const vote = encoding in LATIN ? 0 : (votes.find(({ name }) => name === encoding)?.confidence ?? 0);
    return { encoding, text, score: fit + vote / 2000 - rank / 10_000 };
  }).sort((a, b) => b.score - a.score);
  const best = ranked[0]!;
  const rival = ranked.find(({ text }) => text !== best.text);
  const usual = best.encoding === 'windows-1252' && best.score > 0.9;
  return { encoding: best.encoding, sure: usual || (best.score > 0.8 && best.score - (rival?.score ?? 0) > 0.02) };
}

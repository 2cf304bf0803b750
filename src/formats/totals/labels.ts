/** What a row's words say of it, from the plainest to the faintest. */
export type LabelKind = 'total' | 'worded' | 'result' | 'hinted' | 'statistic' | 'target' | 'derived' | 'balance';

const TOTAL =
  '(?:(?:grand|sub)[ -]?)?totals?|totale?|totaal|subtotaal|totalt|totaux|sous-total|sum|summe|summa|suma|somme|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme|razem|celkem|toplam|yhteensä|i alt|итого|всего';
const ASIAN = '[合总總小総][计計]|[합총소]계';

export const STATISTICS = {
  mean: /^(average|avg|mean|mittelwert|durchschnitt|moyenne|promedio|media)$/i,
  median: /^(median|médiane|mediana)$/i,
};

const KINDS: [LabelKind, RegExp][] = [
  [
    'total',
    new RegExp(
      `^(?:(?:${TOTAL}|${ASIAN})\\W*$|(?:${TOTAL}) ?:|total (?:for|of) |(?:grand|sub)[ -]?total)|[([](?:${TOTAL})[)\\]]$`,
      'iu',
    ),
  ],
  ['worded', new RegExp(`^\\W*(?:${TOTAL})(?!\\p{L})|(?<!\\p{L})(?:${TOTAL})[\\W\\d]*$|${ASIAN}`, 'iu')],
  [
    'statistic',
    /^(?:(?:overall|monthly|weekly|daily|national) )?(?:average|avg|mean|mittelwert|durchschnitt|moyenne|promedio|median|médiane|mediana|max|maximum|highest|min|minimum|lowest|count|std\.? ?dev\.?|stdev|standard deviation)\W*$/i,
  ],
  [
    'derived',
    /(?:percent(?:age)?|%) change|confidence interval|\bRSE\b|standard error|margin of error|year to date|^ytd\b|^\d{4} annual$|^of which\b|margin(?: ?\(?%\)?)$|^% of\b/i,
  ],
  [
    'balance',
    /^(?:opening|beginning|starting|closing|ending) (?:cash|bal|stock)|\b(?:brought|carried) forward\b|\bbal\w* (?:brought|carried) down\b|^balance [bc]\/[fd]/i,
  ],
  [
    'result',
    /^(?:ebit(?:da)?|surplus|profit|difference|variance)(?!\p{L})|^(?:net|gross|operating) (?:income|profit|loss|margin|sales|revenue|earnings|cash|assets|result|ordinary|operating|other|change)/iu,
  ],
  ['hinted', /^(?:all|overall|combined|whole|world|national)(?!\p{L})/iu],
  ['target', /\b(?:target|goal|benchmark)$/i],
];

/** Matches whatever any kind does, and more. One test of it clears most cells. */
export const MAY_BE_LABEL = new RegExp(
  `tota|sum|somme|gesamt|razem|celkem|toplam|yhteensä|i alt|итого|всего|${ASIAN}|av(?:g|er)|me(?:an|dia)|médi|mittelw|durchs|moyenne|m(?:ax|in)|est\\b|count\\b|dev|change|interval|rse\\b|error|to date|ytd|annual|which|margin|% of|ing (?:cash|bal|stock)|forward|down|balance|all\\b|combined|whole|world|national|ebit|surplus|profit|difference|variance|net |gross |operating |target|goal|benchmark`,
  'iu',
);

const WHOLE =
  /^(all|world|global|persons|both( sexes)?|overall|national|all (ages|sexes|persons|people|areas|regions|countries|categories|industries|items))$/i;

/** Whether a value is named like the whole of what the others are parts of. */
export const namesWhole = (text: string) => WHOLE.test(text) || labelKind(text) === 'total';

export function labelKind(text: string): LabelKind | undefined {
  if (text.length < 2 || text.length > 200 || !MAY_BE_LABEL.test(text)) return undefined;
  return KINDS.find(([, pattern]) => pattern.test(text.trim()))?.[0];
}

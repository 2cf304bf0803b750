const set = (text: string) => new Set(text.trim().split(/\s+/));

/** Words that never change an answer, wherever they stand. */
export const FILLERS = set(`a an the of in on at to for from with as among amongst within during
  i me my we us our you your it its they their there here this his her he she any
  please kindly thanks hi hello hey ok okay just only also ever really actually exactly yet`);

/** Words that only join one part of a question to the next. At its start, they say what kind of question it is. */
export const JOINING_WORDS = set(`is are was were be been being am do does did has have had having can could will would
  that which who whom whose where when what`);

/** Ways to speak of the data itself. */
export const DATA_WORDS =
  'dataset|data set|data|table|file|sheet|spreadsheet|database|according to the data|according to this table|so far|to date|all time|at all';

/** Verbs for what a row records: that something was sold, made or taken. */
export const EVENT_VERBS = set(`
  go goes went gone get gets got getting gotten make makes made making take takes took taken placed put done
  bring brings brought generate generates generated receive receives received achieve achieved reach reached
  hold holds held own owns use uses used using work works worked working play plays played score scores scored
  produce produces produced manufacture manufactured built sell sells sold buy buys bought purchased
  win wins won raise raised gave give gives sent see saw seen handle handles handled billed need needs needed
  want wanted responded answered replied ticked chose selected picked`);

/** Those light verbs that "in" or "out" gives a direction. */
export const MOVING_VERBS = set('come comes came coming go goes went gone sent');

/** Words that tie a thing to its values and add nothing, unless the data has a column or value so named. */
export const LIGHT_WORDS = new Set([
  ...EVENT_VERBS,
  ...set(`record recorded listed present represented represent represents representing shown show shows showing depicting
  found find appear appears appeared exist exists existing included include includes including contain contains
  participate participated participates occur occurs occurred occurring happen happened logged reported entered observed
  measured involved associated corresponding corresponds correspond respectively respective given assigned classified
  categorized categorised marked considered belong belongs belonging located situated based live lives lived living
  reside resides residing come comes came coming via named called titled identify identifies accounts account
  them information info details detail overall whole entire world`),
]);

/** These add nothing either, unless a date that some rows lack may say when each came to an end. */
export const PRESENT = set('currently now still');

export const LIGHT_PHRASES =
  'information about|details about|took place|take place|takes place|result in|resulted in|results in|want to|wants to|end up|ended up|make up|makes up|made up';

/** Words after which a subject follows. */
export const ABOUT =
  'about|regarding|concerning|related to|relating to|relate to|relates to|to do with|on the subject of|on the topic of';

/** Nouns for the rows of any table, in the singular. */
export const ROW_NOUNS = set('row record entry observation');
/** Nouns that are so general that they mostly mean the rows. */
export const GENERIC_NOUNS = set(
  'item line transaction instance element entity one thing event listing sample everything anything',
);
/** Nouns for any people, and for people in some role. */
export const PEOPLE = set('person individual anyone anybody someone somebody everyone everybody');
export const ROLES =
  set(`respondent participant patient passenger employee staff worker student pupil customer client user
  member applicant candidate player subscriber donor guest`);

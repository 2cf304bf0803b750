/** What asking by clicks needs, as one part that loads on first use. */
export { ChangeInResult } from './change/change-in-result';
export { changeBetween, lastWhole, timeGroupOf } from './change/change-reading';
export { Chips } from './chips/chips';
export { storedValues } from './chips/stored-values';
export { lexiconFor } from './load-lexicon';
export { cardsOn, mainTable, whatItHolds } from './overview/overview';

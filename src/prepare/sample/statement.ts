import { chance, DAY, dayOf } from './chance';

/** On a day of each month, in pence. */
const MONTHLY = [
  [1, 'STANDING ORDER TO ELM LETTINGS RENT', -87_500],
  [5, 'DIRECT DEBIT TO BRIGHTWELL ENERGY', -9_600],
  [12, 'DIRECT DEBIT TO SKYLARK MOBILE', -1_800],
  [17, 'CARD PAYMENT TO REELBOX STREAMING', -899],
  [27, 'BANK GIRO CREDIT FROM MARLOW DESIGN SALARY', 214_000],
] as const;
/** Each with the chance of a visit on any day, and the usual bill. */
const SHOPS = [
  ['FRESHWAY SUPERMARKET', 0.25, 4200],
  ['CORNER BAKERY', 0.15, 520],
  ['BEAN THERE COFFEE', 0.3, 380],
  ['CITY RAILWAY', 0.15, 1450],
  ['THE OLD ANCHOR PUB', 0.07, 2800],
  ['PAGETURNER BOOKS', 0.03, 1900],
  ['HILLTOP PHARMACY', 0.03, 950],
] as const;

/** Half a year of one person's bank account, up to today. */
export function sampleStatement(now: Date): string[][] {
  const { random } = chance(1_066);
  const pounds = (pence: number) => `£${pence < 0 ? '-' : ''}${(Math.abs(pence) / 100).toFixed(2)}`;
  const lines = [['Date', 'Description', 'Amount', 'Balance']];
  let balance = 185_000;
  const days = (dayOf(now) - Date.UTC(now.getFullYear(), now.getMonth() - 5)) / DAY;
  for (let ago = days; ago >= 0; ago--) {
    const day = new Date(dayOf(now) - ago * DAY);
    const pay = (description: string, pence: number) =>
      lines.push([day.toISOString().slice(0, 10), description, pounds(pence), pounds((balance += pence))]);
    // One subscription went up two months ago.
    for (const [date, payee, pence] of MONTHLY)
      if (date === day.getUTCDate()) pay(payee, pence - (date === 17 && ago < 60 ? 200 : 0));
    for (const [shop, odds, usual] of SHOPS)
      if (random() < odds)
        pay(`CARD PAYMENT TO ${shop} ${1000 + Math.floor(random() * 9000)}`, -Math.round(usual * (0.5 + random())));
  }
  return lines;
}

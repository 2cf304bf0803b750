export const SALES = 'region,rep,amount\nWest,Ana,1200.50\nEast,Bo,300.25\nWest,Cy,99.25\nNorth,Di,10.00\n';

/** Two weeks of advertising for 30 line items. Each row has its own marker, to show which rows left the browser. */
export function campaigns() {
  const rows = [];
  for (let day = 1; day <= 14; day++) {
    for (let item = 1; item <= 30; item++) {
      const clicks = item % 4 === 0 ? 3 : 12;
      rows.push({
        day,
        item: `item-${String(item).padStart(2, '0')}`,
        cents: item * 1000 + day * 37,
        clicks,
        marker: `marker-${day}-${item}-`,
      });
    }
  }
  const line = (row) =>
    `2026-03-${String(row.day).padStart(2, '0')},${row.item},${(row.cents / 100).toFixed(2)},1000,${row.clicks},${row.marker}`;
  return { rows, csv: ['day,line_item,spend,impressions,clicks,note', ...rows.map(line)].join('\n') };
}

const parking = [
  'There is never a space for my car after nine',
  'The car park is always full when I arrive',
  'Parking costs far too much for a short visit',
  'I had to leave the car three streets away',
];
const food = [
  'The soup in the canteen was cold again today',
  'Please put more vegetarian meals on the menu',
  'Lunch in the canteen is tasty and good value',
  'The sandwiches were stale and the food was dull',
];
const network = [
  'The wifi drops every ten minutes upstairs',
  'Our internet connection is painfully slow',
  'I cannot join the wifi from the meeting room',
  'Video calls freeze because the network is weak',
];
export const feedbackCsv = (comments, from = 1) =>
  ['id,site,comment', ...comments.map((text, i) => `${from + i},${i % 2 ? 'Leeds' : 'York'},"${text}"`)].join('\n');
export const FEEDBACK = { parking, food, network, csv: feedbackCsv([...parking, ...food, ...network]) };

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

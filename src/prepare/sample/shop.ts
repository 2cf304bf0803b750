import { delimitedLine } from '../../formats/export/csv';
import { chance, DAY, dayOf } from './chance';
import { COMMENTS, FIRST_NAMES, LAST_NAMES, PLACES, PRODUCTS } from './names-and-comments';

const DAYS = 730;

type Record = (string | number | null)[];

/** A small coffee and tea shop. It is the same shop every time, with two years of trade that end today. */
export function sampleShop(now = new Date()): { name: string; text: string }[] {
  const { random, skewed } = chance(20_240_229);
  const today = dayOf(now);
  const date = (day: number) => new Date(today - (DAYS - day) * DAY).toISOString().slice(0, 10);
  const money = (cents: number) => (cents / 100).toFixed(2);

  const customers = Array.from({ length: 240 }, (_, i) => ({
    id: i + 1,
    name: `${FIRST_NAMES[(i * 7) % FIRST_NAMES.length]} ${LAST_NAMES[(i * 11) % LAST_NAMES.length]}`,
    segment: skewed(['Consumer', 'Small business', 'Enterprise'], 1.9),
    place: skewed(PLACES, 1.5),
    joined: Math.floor((i / 240) * (DAYS + 150)) - 160,
  }));
  const [orders, items, reviews]: [Record[], Record[], Record[]] = [[], [], []];
  for (let day = 0; day <= DAYS; day++) {
    const buyers = customers.filter(({ id, joined }) => joined <= day && id % 13 !== 0);
    const count = Math.max(day === DAYS ? 1 : 0, Math.round(random() * (2.5 + (day / DAYS) * 4)));
    const minutes = Array.from({ length: count }, () => 420 + Math.floor(random() * 900)).sort((a, b) => a - b);
    for (const minute of minutes) {
      const id = 1001 + orders.length;
      const customer = skewed(buyers, 1.3);
      const basket = [
        ...new Set(Array.from({ length: skewed([1, 2, 3, 4], 1.6) }, () => skewed(PRODUCTS.slice(0, -1), 1.5))),
      ];
      let total = 0;
      for (const product of basket) {
        const quantity =
          product[2] > 5000
            ? 1
            : Math.ceil(random() * (customer.segment === 'Enterprise' ? 10 : customer.segment === 'Consumer' ? 2 : 5));
        items.push([id, PRODUCTS.indexOf(product) + 1, quantity, money(product[2])]);
        total += quantity * product[2];
      }
      const roll = random();
      const status =
        roll < 0.04 ? 'refunded' : roll < 0.09 ? 'cancelled' : day > DAYS - 4 && roll < 0.6 ? 'pending' : 'paid';
      const time = new Date(Math.min(minute, day === DAYS ? now.getHours() * 60 + now.getMinutes() : minute) * 60_000)
        .toISOString()
        .slice(11, 19);
      const shipped =
        (status === 'paid' || status === 'refunded') && day + 2 <= DAYS
          ? date(day + 1 + Math.floor(random() * 2))
          : null;
      orders.push([
        id,
        customer.id,
        `${date(day)} ${time}`,
        shipped,
        status,
        skewed(['web', 'app', 'phone'], 1.8),
        money(total),
      ]);
      if (shipped && random() < (status === 'refunded' ? 0.6 : 0.16)) {
        const [rating, comment] = skewed(
          status === 'refunded' ? COMMENTS.filter(([stars]) => stars < 3) : COMMENTS,
          1.4,
        );
        const text = comment.replace('{product}', basket[0]![0].toLowerCase());
        reviews.push([
          reviews.length + 1,
          customer.id,
          PRODUCTS.indexOf(basket[0]!) + 1,
          date(Math.min(DAYS, day + 5)),
          rating,
          text,
        ]);
      }
    }
  }

  const file = (name: string, header: string, rows: Record[]) => ({
    name: `${name}.csv`,
    text: `${header}\r\n${rows
      .map((row) =>
        delimitedLine(
          row.map((cell) => (cell === null ? null : String(cell))),
          undefined,
          ',',
        ),
      )
      .join('')}`,
  });
  return [
    file('orders', 'id,customer_id,ordered_at,shipped_on,status,channel,amount', orders),
    file(
      'customers',
      'id,name,segment,city,country,joined_on',
      customers.map((c) => [c.id, c.name, c.segment, ...c.place, date(c.joined)]),
    ),
    file(
      'products',
      'id,name,category,price',
      PRODUCTS.map(([name, category, cents], i) => [i + 1, name, category, money(cents)]),
    ),
    file('order_items', 'order_id,product_id,quantity,unit_price', items),
    file('reviews', 'id,customer_id,product_id,written_on,rating,comment', reviews),
  ];
}

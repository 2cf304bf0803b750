import { chance, DAY, dayOf } from './chance';
import { FIRST_NAMES } from './names-and-comments';

const DAYS = 180;
/** Each with the days that it usually takes. */
const PRIORITIES = [
  ['Normal', 3],
  ['Low', 7],
  ['High', 1.2],
  ['Urgent', 0.3],
] as const;
const KINDS = ['Login', 'Billing', 'Bug', 'How to', 'Delivery', 'Feature request'];

/** Half a year of a help desk's tickets, up to today. */
export function sampleTickets(now: Date): (string | number | null)[][] {
  const { random, skewed } = chance(90_210);
  const end = dayOf(now);
  const moment = (time: number) => new Date(time).toISOString().slice(0, 16).replace('T', ' ');
  const tickets = Array.from({ length: 420 }, (_, i) => {
    const opened = end - Math.ceil(DAYS * (1 - i / 420) ** 1.15) * DAY + (8 + random() * 10) * 3_600_000;
    const [priority, days] = skewed(PRIORITIES, 1.5);
    const resolved = opened + (0.05 - Math.log(random())) * days * DAY;
    const isOpen = resolved > end || random() < 0.05;
    const status = isOpen ? skewed(['Open', 'Waiting']) : 'Solved';
    return [
      `T-${1001 + i}`,
      moment(opened),
      isOpen ? null : moment(resolved),
      status,
      priority,
      skewed(KINDS, 1.4),
      skewed(FIRST_NAMES.slice(0, 5)),
    ];
  });
  return [['Ticket', 'Opened', 'Resolved', 'Status', 'Priority', 'Kind', 'Agent'], ...tickets];
}

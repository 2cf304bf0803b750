import { addFiles, dismissQuietImports } from './imports';
import { catalog, knowledge } from '../workspace';

export const SAMPLE_TABLES = ['orders', 'customers', 'products', 'order_items', 'reviews'];
const LINKS = { customer_id: 'customers', order_id: 'orders', product_id: 'products' };

/** A table of the sample shop, whatever it is called now. */
export const sampleTable = (name: string) =>
  catalog.dataTables.find((table) => table.sample && table.source?.fileName === `${name}.csv`);

/** Loads what is missing of the sample shop, the same way as any other files, then declares its keys. */
export async function addSample(): Promise<void> {
  if (SAMPLE_TABLES.every(sampleTable)) return;
  const { sampleShop } = await import('../../prepare/sample/shop');
  const missing = sampleShop().filter(({ name }) => !sampleTable(name.replace('.csv', '')));
  const { tables } = await addFiles(
    missing.map(({ name, text }) => new File([text], name)),
    'keep',
  );
  for (const { id } of tables) catalog.update(id, { sample: true });
  for (const table of SAMPLE_TABLES.flatMap((name) => sampleTable(name) ?? [])) {
    const has = (name: string) => table.columns.some((column) => column.name === name);
    const foreignKeys = Object.entries(LINKS).flatMap(([column, name]) => {
      const target = sampleTable(name);
      return target && has(column) ? [{ columns: [column], tableId: target.id, references: ['id'] }] : [];
    });
    catalog.update(table.id, { primaryKey: has('id') ? ['id'] : ['order_id', 'product_id'], foreignKeys });
  }
  const orders = sampleTable('orders');
  if (orders && tables.some(({ id }) => id === orders.id))
    knowledge.addNotes(
      [{ kind: 'alias', table: orders.name, column: 'amount', text: 'sales, revenue, order value' }],
      'the sample shop',
    );
  dismissQuietImports();
}

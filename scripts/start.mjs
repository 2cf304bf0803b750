import { parseArgs } from 'node:util';
import { dist } from './build.mjs';
import { serve } from './serve.mjs';

const { values } = parseArgs({ options: { port: { type: 'string', default: process.env.PORT ?? '5173' } } });
try {
  const { url } = await serve(dist, { port: Number(values.port) });
  console.log(`Quern is running at ${url}`);
} catch (error) {
  // Saved work belongs to the address, so moving to another port unasked would look like losing it.
  console.error(
    error.code === 'EADDRINUSE' ? `Port ${values.port} is in use. Choose another with --port.` : error.message,
  );
  process.exit(1);
}

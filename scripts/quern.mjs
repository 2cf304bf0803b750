#!/usr/bin/env node
// Serves the built app on loopback.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { serve } from './serve.mjs';

const USAGE =
  'Usage: quern [--port NUMBER]\nServes Quern on 127.0.0.1. The port is 5173 unless --port or PORT gives another; 0 takes any free one.';

try {
  const { values } = parseArgs({
    options: { port: { type: 'string', default: process.env.PORT ?? '5173' }, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) console.log(USAGE);
  else
    console.log(
      `Quern is running at ${(await serve(fileURLToPath(new URL('../dist', import.meta.url)), { port: Number(values.port) })).url}`,
    );
} catch (thrown) {
  const error = /** @type {Error & { code?: string, port?: number }} */ (thrown);
  // Saved work belongs to the address, so moving to another port unasked would look like losing it.
  console.error(
    error.code === 'EADDRINUSE'
      ? `Port ${error.port} is in use. Choose another with --port.`
      : `${error.message}\n${USAGE}`,
  );
  process.exit(1);
}

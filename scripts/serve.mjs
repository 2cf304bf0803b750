import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, sep } from 'node:path';

/** @type {Record<string, string>} */
const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.txt': 'text/plain; charset=utf-8',
  '.css': 'text/css',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ttf': 'font/ttf',
};

/**
 * Serves a folder on loopback as a plain static host would. Port 0 takes any free port.
 * @param {string} folder
 */
export async function serve(folder, { port = 0, base = '/' } = {}) {
  /** @param {string} url */
  const locate = (url) => {
    try {
      const path = decodeURIComponent(new URL(url, 'http://localhost').pathname);
      const file = join(folder, path.slice(base.length), path.endsWith('/') ? 'index.html' : '');
      return path.startsWith(base) && file.startsWith(folder + sep) && statSync(file).isFile() ? file : undefined;
    } catch {
      return undefined;
    }
  };
  const server = createServer((request, response) => {
    const file = locate(request.url ?? '/');
    if (!file) return response.writeHead(404).end('Not found');
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    response.writeHead(200, { 'content-type': type, 'content-length': statSync(file).size });
    createReadStream(file).pipe(response);
  });
  await new Promise((resolve, reject) =>
    server.once('error', reject).listen(port, '127.0.0.1', () => resolve(undefined)),
  );
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${address.port}${base}`, close };
}

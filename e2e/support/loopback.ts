import { createServer } from 'node:http';

/** An HTTP server on loopback that hands each request's JSON body to `handle`, and answers CORS preflights. */
export async function listen(handle, { cors = () => true } = {}) {
  const server = createServer(async (request, response) => {
    if (cors(request)) {
      response.setHeader('access-control-allow-origin', '*');
      response.setHeader('access-control-allow-headers', request.headers['access-control-request-headers'] ?? '*');
      response.setHeader('access-control-expose-headers', '*');
    }
    if (request.method === 'OPTIONS') return response.writeHead(204).end();
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    const raw = Buffer.concat(chunks).toString();
    const { pathname: path, searchParams: query } = new URL(request.url, 'http://x');
    await handle({ path, query, headers: request.headers, raw, body: raw && JSON.parse(raw) }, response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

export const sendJson = (response, status, body, headers = {}) =>
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));

export const pieces = (text, size = 17) => text.match(new RegExp(`[^]{1,${size}}`, 'gu')) ?? [];

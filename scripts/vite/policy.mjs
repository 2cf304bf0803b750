/**
 * Scripts and workers come only from the app itself. Monaco and AG Grid write styles, and the user may name any
 * endpoint, on a local network too; nothing else is allowed.
 */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "manifest-src 'self'",
  "font-src 'self'",
  "connect-src 'self' https: http:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/**
 * A meta tag, since GitHub Pages sets no headers. The development server needs inline scripts, and goes without.
 * @returns {import('vite').Plugin}
 */
export const policy = () => ({
  name: 'quern-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset.*/,
      (charset) => `${charset}\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`,
    ),
});

import { readFileSync } from 'node:fs';

const HEADER_BYTES = 8;
const EXPORT_SECTION = 7;
/** A C++ symbol, or the variant of one that takes 64-bit integers. */
const FOR_EXTENSIONS = /^(orig\$)?_Z/;

/**
 * A number in WebAssembly's encoding, LEB128, and where it ends.
 * @param {Buffer} bytes
 * @param {number} start
 */
function numberAt(bytes, start) {
  for (let end = start, value = 0, scale = 1; ; scale *= 128) {
    const byte = bytes[end++];
    value += (byte % 128) * scale;
    if (byte < 128) return { value, end };
  }
}

/**
 * @param {number} value
 * @returns {number[]}
 */
const encoded = (value) => (value < 128 ? [value] : [128 + (value % 128), ...encoded(Math.floor(value / 128))]);

/** @param {Buffer} section */
function ownExports(section) {
  const kept = [];
  for (let at = numberAt(section, 0).end; at < section.length;) {
    const name = numberAt(section, at);
    const nameEnd = name.end + name.value;
    // The name is followed by a byte for the kind of thing, and by its index.
    const { end } = numberAt(section, nameEnd + 1);
    if (!FOR_EXTENSIONS.test(section.toString('utf8', name.end, nameEnd))) kept.push(section.subarray(at, end));
    at = end;
  }
  return Buffer.concat([Buffer.from(encoded(kept.length)), ...kept]);
}

/**
 * DuckDB's module without the 72,000 names that it exports for extensions to link to. Quern loads no extension, and
 * those names are a fifth of the download and half of the time to start. The code and data stay as they are.
 * @param {Buffer} module
 */
export function withoutExtensionNames(module) {
  for (let at = HEADER_BYTES; at < module.length;) {
    const size = numberAt(module, at + 1);
    const end = size.end + size.value;
    if (module[at] === EXPORT_SECTION) {
      const section = ownExports(module.subarray(size.end, end));
      const length = Buffer.from(encoded(section.length));
      return Buffer.concat([module.subarray(0, at + 1), length, section, module.subarray(end)]);
    }
    at = end;
  }
  throw new Error("DuckDB's module has no exports.");
}

/** @returns {import('vite').Plugin} */
export const engineModule = () => ({
  name: 'quern-engine-module',
  apply: 'build',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith('duckdb-eh.wasm?url')) return null;
    const source = withoutExtensionNames(readFileSync(id.slice(0, -'?url'.length)));
    return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'asset', name: 'duckdb-eh.wasm', source })}`;
  },
});

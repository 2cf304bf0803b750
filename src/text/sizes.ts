const MB = 1_000_000;

export function formatBytes(bytes: number): string {
  if (bytes >= 1000 * MB) return `${+(bytes / (1000 * MB)).toFixed(1)} GB`;
  return bytes >= MB ? `${+(bytes / MB).toFixed(1)} MB` : `${Math.ceil(bytes / 1000)} kB`;
}

import { numberText } from './locale';

const MB = 1_000_000;
const short = (size: number) => numberText(size, { maximumFractionDigits: 1 });

export function formatBytes(bytes: number): string {
  if (bytes >= 1000 * MB) return `${short(bytes / (1000 * MB))} GB`;
  return bytes >= MB ? `${short(bytes / MB)} MB` : `${Math.ceil(bytes / 1000)} kB`;
}

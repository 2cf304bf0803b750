import type { Drawing } from '../../analysis/charts/drawing';
import { pictureOf } from '../../reports/pictures/picture';

/** A chart on white, whatever the theme, with its title, and the notes and warnings that must travel with it. */
export async function pictureFile(
  drawing: Drawing,
  title: string,
  notes: string[],
  format: 'svg' | 'png',
): Promise<Blob> {
  const file = new Blob([pictureOf(drawing, { width: 780, height: 400, standalone: true, title, notes }).markup], {
    type: 'image/svg+xml',
  });
  if (format === 'svg') return file;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(image.width * 2, image.height * 2);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

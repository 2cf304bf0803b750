import { chartProblem, suggestChart } from '../../analysis/charts/choose-chart';
import type { Drawing } from '../../analysis/charts/points';
import type { Table } from '../../catalog/table';
import type { Workspace } from '../../workspace/workspace';
import { draw } from './draw';

const PAPER = { width: 780, height: 420, dark: false };

/** On white, whatever the theme, and with its notes, which must travel with it. */
function onPaper(drawing: Drawing): SVGSVGElement {
  const svg = draw(drawing, PAPER);
  let height = Number(svg.getAttribute('height'));
  for (const note of drawing.notes) {
    const text = svg.appendChild(document.createElementNS(svg.namespaceURI, 'text'));
    for (const [key, value] of Object.entries({ x: '8', y: String((height += 18) - 5), 'text-anchor': 'start' }))
      text.setAttribute(key, value);
    text.textContent = note;
  }
  svg.setAttribute('height', String(height));
  svg.setAttribute('viewBox', `0 0 ${PAPER.width} ${height}`);
  return svg;
}

const markup = (svg: SVGSVGElement) => new XMLSerializer().serializeToString(svg);

export async function pictureFile(drawing: Drawing, format: 'svg' | 'png'): Promise<Blob> {
  const file = new Blob([markup(onPaper(drawing))], { type: 'image/svg+xml' });
  if (format === 'svg') return file;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(image.width * 2, image.height * 2);
  const context = canvas.getContext('2d')!;
  context.fillStyle = '#fff';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** A table's chart as markup, for a report. */
export async function chartMarkup({ rows }: Workspace, table: Table): Promise<string | undefined> {
  const chart = table.chart ?? suggestChart(table);
  if (!chart || chart.kind === 'number' || chartProblem(chart, table)) return undefined;
  const drawing = await rows.drawing(table, chart);
  return drawing.points.length ? markup(onPaper(drawing)) : undefined;
}

import type { Catalog } from '../../catalog/catalog';
import type { Result } from '../../catalog/table';
import type { Report } from '../../reports/report';
import type { Device } from '../device';
import type { Reports } from './reports';

const load = () => import('../../reports/report-export');

interface Parts {
  device: Device;
  catalog: Catalog;
  reports: Reports;
}

/** A report as something to send. */
export class ReportExports {
  constructor(private readonly parts: Parts) {}

  async html(report: Report, withSql = false): Promise<string> {
    return (await load()).reportHtml(this.parts.catalog, await this.settled(report), withSql);
  }

  async download(report: Report, format: 'html' | 'xlsx' | 'json', withSql = false): Promise<void> {
    const { catalog, device } = this.parts;
    const files = {
      html: async () => new Blob([await this.html(report, withSql)], { type: 'text/html' }),
      xlsx: async () => {
        const sheets = await (await load()).reportSheets(catalog, await this.settled(report), withSql);
        return device.withWriter((writer) => writer.workbook(sheets));
      },
      json: async () => new Blob([(await import('../../reports/report-file')).reportFile(report, catalog.dataTables)]),
    };
    device.download(await files[format](), `${report.title}.${format}`);
  }

  async print(report: Report, withSql = false): Promise<void> {
    this.parts.device.print(await this.html(report, withSql));
  }

  /** A table of an item's rows, as it is in an export. */
  async rowsHtml(result: Result): Promise<string> {
    return (await import('../../reports/page-html')).rowsHtml(this.parts.catalog, result);
  }

  private async settled(report: Report): Promise<Report> {
    await this.parts.reports.finished();
    return this.parts.reports.find(report.id) ?? report;
  }
}

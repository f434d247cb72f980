import type { RunView } from '../run/run-view';

export const REPORT_FORMATS = ['html', 'junit'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** What a report says of a run beyond its events. */
export interface ReportFacts {
  readonly host: string;
  readonly user?: string;
  /** Its id in the history. */
  readonly id?: string;
}

export const isReportFormat = (format: string | undefined): format is ReportFormat =>
  REPORT_FORMATS.some((known) => known === format);

export async function renderReport(format: ReportFormat, view: RunView, facts: ReportFacts): Promise<string> {
  const write = format === 'html' ? (await import('./html')).htmlReport : (await import('./junit')).junitReport;
  return write(view, facts);
}

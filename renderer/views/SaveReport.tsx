import { renderReport, REPORT_FORMATS, type ReportFacts, type ReportFormat } from '#shared/render/report';
import type { RunView } from '#shared/run/run-view';
import { saveReport } from '../stores/window/save-report';
import { SaveMenu } from '../ui/components/SaveMenu';
import { runInBackground } from '../ui/components/Toasts';

const TITLES: Record<ReportFormat, string> = { html: 'Web page…', junit: 'JUnit XML…' };
const FORMATS = REPORT_FORMATS.map((format) => [format, TITLES[format]] as const);

export function SaveReport({ view, facts }: { readonly view: RunView; readonly facts: ReportFacts }) {
  const save = (format: ReportFormat): void =>
    runInBackground('The report could not be saved', async () => {
      const text = await renderReport(format, view, facts);
      await saveReport({ format, name: facts.id ?? 'report', text }, 'Report saved');
    });
  return <SaveMenu label="Save report" formats={FORMATS} onPick={save} />;
}

import { open } from 'node:fs/promises';
import { z } from 'zod';
import { digestOf } from '#platform/digest';
import { nodeReportModel, viewOfReport, type NodeReport } from '#shared/fleet/report';
import {
  cellsOf,
  describeDifference,
  reportEntryModel,
  summaryOf,
  type Cell,
  type ReportEntry,
} from '#shared/fleet/summary';
import { failure, type Failure } from '#shared/problem/failure';
import { newerFormatFailure } from '#shared/problem/newer-format';
import { RESULT_STATES } from '#shared/run/events';
import { formatJson, tryParseJson } from '#shared/value/json';
import { toValue } from '#shared/value/plain';
import { valueAt } from '#shared/value/value';

// A report's file has three lines of JSON: its entry, its cells, and the report itself. A listing reads only the first
// and the grid only the first two, so that neither has to parse the states.

const VERSION = 1n;
const CHUNK_BYTES = 32 * 1024;
const LINE_FEED = 0x0a;

const cellsModel = z.array(
  z.tuple([z.string(), z.string(), z.string(), z.enum([...RESULT_STATES, 'notChecked', 'running']), z.string()]),
);

/** A report, without its states. */
export interface ReportOutline {
  readonly entry: ReportEntry;
  readonly cells: readonly Cell[];
}

export function reportOutlineOf(id: string, report: NodeReport): ReportOutline {
  const view = viewOfReport(report);
  const description = describeDifference(view);
  const difference = description === '' ? undefined : digestOf(description);
  return { entry: { id, ...summaryOf(report, view), difference }, cells: cellsOf(view) };
}

export const formatReportFile = ({ entry, cells }: ReportOutline, report: NodeReport): string =>
  [{ version: VERSION, ...entry }, cells, report].map((line) => `${formatJson(toValue(line))}\n`).join('');

async function readLines(path: string, count: number): Promise<string[]> {
  const file = await open(path);
  try {
    const chunks: Buffer[] = [];
    let lineEnds = 0;
    while (lineEnds < count) {
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(CHUNK_BYTES) });
      if (bytesRead === 0) break;
      const chunk = buffer.subarray(0, bytesRead);
      chunks.push(chunk);
      for (let at = chunk.indexOf(LINE_FEED); at !== -1; at = chunk.indexOf(LINE_FEED, at + 1)) lineEnds++;
    }
    return Buffer.concat(chunks).toString().split('\n', count);
  } finally {
    await file.close();
  }
}

const damaged = (path: string): Failure => failure('input', `The report ${path} is damaged.`);

function entryIn(line: string, path: string): ReportEntry {
  const value = tryParseJson(line);
  const tooNew = newerFormatFailure(`The report ${path}`, valueAt(value, ['version']), VERSION);
  if (tooNew) throw tooNew;
  const entry = reportEntryModel.safeParse(value).data;
  if (!entry) throw damaged(path);
  return entry;
}

export async function readEntry(path: string): Promise<ReportEntry> {
  const [entry = ''] = await readLines(path, 1);
  return entryIn(entry, path);
}

export async function readOutline(path: string): Promise<ReportOutline> {
  const [first = '', second = ''] = await readLines(path, 2);
  const entry = entryIn(first, path);
  try {
    // Cells are all text, so the much faster native parser loses nothing.
    return { entry, cells: cellsModel.parse(JSON.parse(second)) };
  } catch {
    throw damaged(path);
  }
}

export async function readReport(path: string): Promise<NodeReport> {
  const [entry = '', , line = ''] = await readLines(path, 3);
  entryIn(entry, path);
  const report = nodeReportModel.safeParse(tryParseJson(line)).data;
  if (!report) throw damaged(path);
  return report;
}

import { randomBytes } from 'node:crypto';
import { digestOf } from '#platform/digest';
import type { NodeReport } from '#shared/fleet/report';

// An id is the time, the operation, the node, the document and a random part. So the file names alone show which report
// is a document's latest, and which are too old to keep.
const REPORT_ID = /^\d{17}-(test|preview|set)-([0-9a-f]{16})-([0-9a-f]{16})-[0-9a-f]{8}$/;

export interface IdParts {
  readonly isApply: boolean;
  readonly node: string;
  readonly document: string;
}

export function partsOf(id: string): IdParts | undefined {
  const [, operation, node, document] = REPORT_ID.exec(id) ?? [];
  return node && document ? { isApply: operation === 'set', node, document } : undefined;
}

export function newReportId({ node, document, operation, endedAt }: NodeReport): string {
  // Cap the time at now, or a report from a node with a fast clock would stay the latest.
  const time = new Date(Math.max(0, Math.min(Date.parse(endedAt), Date.now())));
  const stamp = time.toISOString().replace(/\D/g, '');
  return [stamp, operation, digestOf(node), digestOf(document), randomBytes(4).toString('hex')].join('-');
}

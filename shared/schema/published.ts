import { toMap } from '../value/plain';
import type { ValueMap } from '../value/value';

const PUBLISHED_PROPERTY =
  /^https:\/\/(?:aka\.ms\/dsc|raw\.githubusercontent\.com\/PowerShell\/DSC\/main)\/schemas\/(?:v3(?:\.\d+){0,2}|vNext|\d{4}\/\d{2})\/(?:bundled\/)?resource\/properties\/(\w+)(?:\.vscode)?\.(?:json|yaml)$/;

const FLAG = ['boolean', 'null'];

/** The properties that mean the same in every resource, by the name of the file that DSC publishes for each. */
const PROPERTIES = new Map(
  Object.entries({
    exist: { type: 'boolean', default: true, description: 'Whether the instance is there. Set false to remove it.' },
    purge: { type: FLAG, writeOnly: true, description: 'Whether entries that are not listed are removed.' },
    inDesiredState: { type: FLAG, readOnly: true, description: "The verdict of the resource's own test." },
    rebootRequested: { type: FLAG, readOnly: true, description: 'Whether the change waits for a reboot.' },
    restartRequired: { type: ['array', 'null'], readOnly: true, description: 'What must restart after the change.' },
    name: { type: 'string', readOnly: true, description: 'The name that an export gives the instance.' },
    securityContext: { type: 'string', readOnly: true, description: 'The rights that the exported instance needs.' },
    metadata: { type: 'object', description: 'Notes that travel with the instance and are never compared.' },
    ensure: { type: 'string', enum: ['Present', 'Absent'], description: 'The older way to say what _exist says.' },
  }).map(([name, schema]) => [name, toMap(schema)]),
);

/** Our own copy of a schema that DSC publishes, under any of its addresses. Nothing is ever fetched. */
export const publishedSchema = (uri: string): ValueMap | undefined =>
  PROPERTIES.get(PUBLISHED_PROPERTY.exec(uri)?.[1] ?? '');

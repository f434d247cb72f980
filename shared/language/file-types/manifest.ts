import { manifestSortOf } from '../../manifest/manifest-file';
import { inspectManifest } from '../analysis/manifest/inspect-manifest';
import { manifestSchema } from '../analysis/manifest/manifest-schema';
import { schemaLanguage } from './schema-language';

export const manifestLanguage = schemaLanguage({
  schemaOf: ({ source }) => manifestSchema(manifestSortOf(source.file) ?? 'resource'),
  problemsOf: ({ source }) => inspectManifest(source).diagnostics,
});

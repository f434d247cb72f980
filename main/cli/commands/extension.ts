import { capabilityLetters, EXTENSION_CAPABILITIES } from '#shared/manifest/capabilities';
import type { BrokenManifest, ExtensionEntry } from '#shared/manifest/entry';
import { inListOrder } from '#shared/manifest/listing';
import { manifestFileTypeOf } from '#shared/manifest/manifest-file';
import { matchesWildcard } from '#shared/manifest/type-name';
import { extensionListing } from '#shared/models/listings';
import { warnOfBroken } from '../../engine/catalog/broken-manifests';
import { discoverExtensions } from '../../engine/catalog/discover';
import { listFormat, printList, type Listing } from '../output/list';
import { defineCommand, subcommand, type Command } from '../parsing/command';
import { typeFilter } from './type-options';

const LISTING: Listing<ExtensionEntry> = {
  dataOf: extensionListing,
  columns: {
    Type: ({ type }) => type,
    Version: ({ version }) => version,
    Capabilities: ({ capabilities }) => capabilityLetters(capabilities, EXTENSION_CAPABILITIES),
    Description: ({ manifest }) => manifest.description,
  },
};

const LEGEND = Object.entries(EXTENSION_CAPABILITIES).map(([name, letter]) => `${letter} ${name}`);

const mayHoldExtension = ({ path }: BrokenManifest): boolean =>
  !['resource', 'adaptedresource'].includes(manifestFileTypeOf(path) ?? '');

const listCommand = defineCommand({
  details: `The letters of the capabilities are: ${LEGEND.join(', ')}.`,
  examples: { 'List the extensions of one owner': "extension list 'Microsoft.*'" },
  options: { filter: typeFilter('[filter]', 'A type name or a pattern.'), format: listFormat },
  async run({ filter = '*', format }, { context, stdout }) {
    const { extensions, broken } = await discoverExtensions(context);
    warnOfBroken(broken.filter(mayHoldExtension), filter, context);
    const matching = extensions.filter(({ type }) => matchesWildcard(type, filter));
    await printList(stdout, inListOrder(matching), LISTING, format);
  },
});

export const command: Command = {
  details: 'An extension finds more resources, looks up secrets, imports or resolves documents, or adds a command.',
  commands: {
    list: subcommand('List the installed extensions.', listCommand),
  },
};

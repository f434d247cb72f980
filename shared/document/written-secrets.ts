import { isSecureType } from '../expression/parameter-type';
import { isExpression } from '../expression/parse';
import { editionOf } from '../manifest/powershell';
import { markSensitive } from '../schema/sensitive';
import { isSecret, markSecret, reveal, visitLeaves, type Value, type ValueMap } from '../value/value';
import { instancesUnder } from './adapted';
import { holdsDocument, type Document, type Instance } from './document';
import { within, type Origin } from './origin';
import { readDocument } from './read';

function literalsInSecrets(value: Value, origin: Origin): Origin[] {
  const origins: Origin[] = [];
  visitLeaves(value, (secret, path) => {
    if (!isSecret(secret)) return;
    visitLeaves(
      reveal(secret),
      (leaf, rest) => {
        if (leaf !== null && (typeof leaf !== 'string' || !isExpression(leaf))) origins.push(within(origin, ...rest));
      },
      path,
    );
  });
  return origins;
}

/** Finds secrets that are written in plain text: in the default of a secure parameter, or in a sensitive property. */
export function writtenSecrets(document: Document, schemaOf: (type: string) => ValueMap | undefined): Origin[] {
  const inDefaults = [...document.parameters].flatMap(([name, { type, defaultValue = null }]) =>
    isSecureType(type)
      ? literalsInSecrets(markSecret(defaultValue), within(document.origin, 'parameters', name, 'defaultValue'))
      : [],
  );
  const inInstance = (instance: Instance): Origin[] => {
    const origin = within(instance.origin, 'properties');
    if (holdsDocument(instance)) return writtenSecrets(readDocument(origin).document, schemaOf);
    const schema = schemaOf(instance.type);
    const own =
      schema && instance.properties ? literalsInSecrets(markSensitive(schema, instance.properties), origin) : [];
    return editionOf(instance.type) ? [...own, ...instancesUnder(instance).flatMap(inInstance)] : own;
  };
  return [...inDefaults, ...document.instances.flatMap(inInstance)];
}

import { DOCUMENT_SCHEMA_URI } from '../document/schema-uri';
import { escapeLiteral } from '../expression/parse';
import { quoteString } from '../expression/tokens';
import { typeKey } from '../manifest/type-name';
import { capitalized } from '../text/words';
import { toMap } from '../value/plain';
import { formatPath, isList, isMap, isSecret, mapEntries, type Path, type Value, type ValueMap } from '../value/value';
import { contentOf } from './from-state';
import { EXPORT_STAGES, type ExportedInstance, type ExportDependency } from './instance';

export interface ExportedDocument {
  /** Holds no secret. */
  readonly document: ValueMap;
  /** The value of each secure parameter on this machine. These are in plain text: use them only for a run. */
  readonly secureValues: ValueMap;
  readonly names: ReadonlyMap<ExportedInstance, string>;
}

/** By code unit, so that the order is the same in every locale. */
const compare = (left: string, right: string): number => Number(left > right) - Number(left < right);

/** Sorts the instances, so that the order does not depend on how the machine listed them. */
export const inDocumentOrder = (instances: readonly ExportedInstance[]): ExportedInstance[] =>
  instances.toSorted(
    (left, right) =>
      EXPORT_STAGES.indexOf(left.stage) - EXPORT_STAGES.indexOf(right.stage) ||
      compare(typeKey(left.type), typeKey(right.type)) ||
      compare(left.name, right.name) ||
      compare(contentOf(left), contentOf(right)),
  );

/** Returns a function that makes names unique: a name is unchanged the first time, and numbered after that. */
function uniqueNamer(numbered: (wanted: string, number: number) => string): (wanted: string) => string {
  const lastNumbers = new Map<string, number>();
  return (wanted) => {
    let [name, number] = [wanted, lastNumbers.get(wanted) ?? 1];
    while (lastNumbers.has(name)) name = numbered(wanted, ++number);
    lastNumbers.set(name, 1).set(wanted, number);
    return name;
  };
}

function camelCase(text: string): string {
  const words = text.toLowerCase().match(/[a-z\d]+/g) ?? ['secret'];
  return words.map((word, at) => (at === 0 ? word : capitalized(word))).join('');
}

/** Collects the secrets of a document as its secure parameters. */
class SecureParameters {
  readonly declared = new Map<string, Value>();
  readonly values = new Map<string, Value>();
  private readonly unique = uniqueNamer((wanted, number) => `${wanted}${number}`);

  /** Replaces each secret in the value with a call of `parameters()`. */
  extractSecrets(value: Value, instance: string, path: Path = []): Value {
    if (isList(value)) return value.map((item, index) => this.extractSecrets(item, instance, [...path, index]));
    if (isMap(value)) return mapEntries(value, (item, key) => this.extractSecrets(item, instance, [...path, key]));
    if (!isSecret(value)) return value;
    const content = value.reveal();
    const name = this.unique(camelCase([instance, ...path].join(' ')));
    const isText = typeof content === 'string';
    // Only strings and objects can be secure parameters, so wrap anything else in an object.
    const isWrapped = !isText && !isMap(content);
    const description = `The ${formatPath(path)} of '${instance}'${isWrapped ? ', as {"value": …}' : ''}.`;
    this.declared.set(name, toMap({ type: isText ? 'secureString' : 'secureObject', description }));
    this.values.set(name, isWrapped ? toMap({ value: content }) : content);
    return `[parameters('${name}')${isWrapped ? '.value' : ''}]`;
  }
}

const identityOf = ({ type, label }: ExportDependency): string => `${typeKey(type)} ${label}`;

/** Builds the exported document: unique names, a stable order, dependencies, and parameters in place of secrets. */
export function buildExportedDocument(instances: readonly ExportedInstance[]): ExportedDocument {
  const unique = uniqueNamer((wanted, number) => `${wanted} (${number})`);
  const names = new Map(inDocumentOrder(instances).map((instance) => [instance, unique(instance.name)]));
  const ids = new Map(
    Array.from(names, ([instance, name]) => [
      identityOf(instance),
      `[resourceId(${quoteString(instance.type)}, ${quoteString(name)})]`,
    ]),
  );
  const parameters = new SecureParameters();
  const resources = Array.from(names, ([instance, name]) => {
    const needs = new Set(instance.needs.map(identityOf).filter((need) => need !== identityOf(instance)));
    const dependsOn = [...needs].flatMap((need) => ids.get(need) ?? []);
    return toMap({
      name: escapeLiteral(name),
      type: instance.type,
      dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
      ...Object.fromEntries(instance.otherKeys),
      properties: parameters.extractSecrets(instance.properties, name),
    });
  });
  const declared = parameters.declared.size > 0 ? parameters.declared : undefined;
  const document = toMap({ $schema: DOCUMENT_SCHEMA_URI, parameters: declared, resources });
  return { document, secureValues: parameters.values, names };
}

import type { Parameter } from '#shared/document/model';
import { isSecureType } from '#shared/expression/parameter-type';
import type { Declarations } from '#shared/scopes/declarations';
import { leafPaths, mergeLayers, valueIn, type Layer } from '#shared/scopes/merge';
import { REDACTED } from '#shared/value/secret';
import { formatPath, isMap, valueAt, type Value } from '#shared/value/value';

export interface LayerCell {
  readonly value: Value | undefined;
  /** An object whose members have rows of their own neither wins nor loses as a whole. */
  readonly precedence?: 'wins' | 'loses';
}

export interface LayerRow {
  /** A parameter's name, and for a member of an object the keys that lead to it. */
  readonly path: readonly string[];
  /** Empty for a member, which may hold anything. */
  readonly parameter: Partial<Parameter>;
  /** The document's default, and then each layer. */
  readonly cells: readonly LayerCell[];
}

/** @param markWinners The layers are those of one node, so that one of them wins. */
export function layerRows(declared: Declarations, layers: readonly Layer[], markWinners: boolean): LayerRow[] {
  const { parameters, sources } = mergeLayers(layers);
  const winners = new Map(sources.map(({ path, layer }) => [formatPath(path), layer]));

  return [...declared].flatMap(([name, parameter]) => {
    const byDefault =
      isSecureType(parameter.type) && parameter.defaultValue !== undefined ? REDACTED : parameter.defaultValue;
    const rowAt = (path: string[]): LayerRow => {
      const cell = (value: Value | undefined, wins: boolean): LayerCell => {
        const isSplit = isMap(value) && value.size > 0;
        return {
          value,
          precedence: !markWinners || value === undefined || isSplit ? undefined : wins ? 'wins' : 'loses',
        };
      };
      // A default is never merged: a value in any layer replaces it entirely.
      const cells = [
        cell(valueAt(byDefault, path.slice(1)), !parameters.has(name)),
        ...layers.map((layer) => cell(valueIn(layer.parameters, path), winners.get(formatPath(path)) === layer.id)),
      ];
      return { path, parameter: path.length === 1 ? parameter : {}, cells };
    };
    const paths = [byDefault, ...layers.map((layer) => valueIn(layer.parameters, [name]))].flatMap((value) =>
      leafPaths(value ?? null, [name]),
    );
    return [...new Map([[name], ...paths].map((path) => [formatPath(path), path.map(String)])).values()].map(rowAt);
  });
}

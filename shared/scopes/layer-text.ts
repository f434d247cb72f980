import { parameterLayout, parametersIn, type SuppliedParameters } from '../document/parameter-source';
import { Failure } from '../problem/failure';
import { parseText, type ParsedText } from '../text/parse';
import type { Source } from '../text/source';
import { EMPTY_MAP, type Path } from '../value/value';

/** A layer's parsed file. */
export interface LayerText {
  readonly parsed: ParsedText;
  readonly parameters: SuppliedParameters;
  /** Turns a path that starts at a parameter's name into one in the file, whichever form that has. */
  readonly pathInFile: (path: Path) => Path;
}

/** Reads any form of parameter file. Unlike a file that the user names, a layer may be empty. */
export function readLayerText(source: Source): LayerText {
  const parsed = parseText({ ...source, confidential: true });
  if (parsed.diagnostics.length > 0) throw new Failure('input', parsed.diagnostics.slice(0, 1));
  const root = parsed.value ?? EMPTY_MAP;
  const { pathOf } = parameterLayout(root);
  const pathInFile = ([name, ...rest]: Path): Path => [...pathOf(String(name)), ...rest];
  return { parsed, parameters: parametersIn(root, parsed), pathInFile };
}

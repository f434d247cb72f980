import type { Document } from '../../document/document';
import { within, writtenAt, type Origin } from '../../document/origin';
import { callsIn, type CallNode } from '../../expression/ast';
import { ExpressionError } from '../../expression/error';
import { isExpression, parseStatement } from '../../expression/parse';
import type { Scope } from '../../expression/scope';
import { visitLeaves } from '../../value/value';
import type { Subject } from './unit';

/**
 * When an expression is evaluated. `expansion` is for names, dependencies and loop counts, and `instance` for the
 * condition and properties, which are evaluated when the instance runs.
 */
export type Stage = 'default' | 'variable' | 'function' | 'plan' | 'turn' | 'output';

interface Setting {
  readonly stage: Stage;
  /** In a loop, the scope of the first iteration. */
  readonly scope: Scope;
  readonly subject?: Subject;
}

/** An expression in a document, with its position and its scope. */
export interface ExpressionLocation extends Setting {
  readonly origin: Origin;
  readonly text: string;
  /** Either the syntax tree or the parse error is set. */
  readonly root?: CallNode;
  readonly fault?: ExpressionError;
  readonly calls: readonly CallNode[];
}

export function parseSite(text: string): Pick<ExpressionLocation, 'root' | 'fault' | 'calls'> {
  try {
    const statement = parseStatement(text);
    return statement.kind === 'expression' ? { root: statement.root, calls: callsIn(statement.root) } : { calls: [] };
  } catch (fault) {
    if (fault instanceof ExpressionError) return { fault, calls: [] };
    throw fault;
  }
}

function sitesAt(origin: Origin, { stage, scope, subject }: Setting): ExpressionLocation[] {
  const sites: ExpressionLocation[] = [];
  visitLeaves(writtenAt(origin) ?? null, (text, path) => {
    if (typeof text !== 'string' || !isExpression(text)) return;
    const { root, fault, calls } = parseSite(text);
    sites.push({ stage, scope, subject, origin: within(origin, ...path), text, root, fault, calls });
  });
  return sites;
}

function instanceSites(subject: Subject, outer: Scope): ExpressionLocation[] {
  const { origin, copy } = subject.instance;
  const scope = copy ? { ...outer, loop: { name: copy.name, index: 0 } } : outer;
  const evaluatedAtTurn = subject.child?.kind === 'group' ? ['condition'] : ['condition', 'properties'];
  return [
    ...['count', 'batchSize'].flatMap((key) =>
      sitesAt(within(origin, 'copy', key), { stage: 'plan', scope: outer, subject }),
    ),
    ...['name', 'dependsOn'].flatMap((key) => sitesAt(within(origin, key), { stage: 'plan', scope, subject })),
    ...evaluatedAtTurn.flatMap((key) => sitesAt(within(origin, key), { stage: 'turn', scope, subject })),
  ];
}

function functionSites({ functions, origin }: Document): ExpressionLocation[] {
  return functions.flatMap(({ members }, index) =>
    [...members].flatMap(([member, { parameters = [] }]) => {
      const declared = new Set(parameters.map(({ name }) => name));
      const scope = { parameters: { declared, read: () => Promise.resolve(undefined) } };
      return sitesAt(within(origin, 'functions', index, 'members', member, 'output', 'value'), {
        stage: 'function',
        scope,
      });
    }),
  );
}

function outputSites(origin: Origin, scope: Scope): ExpressionLocation[] {
  return [
    ...[['condition'], ['value'], ['copy', 'count']].flatMap((path) =>
      sitesAt(within(origin, ...path), { stage: 'output', scope }),
    ),
    ...sitesAt(within(origin, 'copy', 'input'), { stage: 'output', scope: { ...scope, loop: { index: 0 } } }),
  ];
}

/** Every expression that the document evaluates, except those inside its groups, which are separate documents. */
export function sitesOf(document: Document, subjects: readonly Subject[], scope: Scope): ExpressionLocation[] {
  const { origin, parameters, outputs } = document;
  const withClock = { ...scope, now: () => new Date() };
  return [
    ...[...parameters.keys()].flatMap((name) =>
      sitesAt(within(origin, 'parameters', name, 'defaultValue'), { stage: 'default', scope: withClock }),
    ),
    ...sitesAt(within(origin, 'variables'), { stage: 'variable', scope }),
    // A lambda in a function's body may read variables.
    ...functionSites(document).map((site) => ({ ...site, scope: { ...site.scope, variables: scope.variables } })),
    ...subjects.flatMap((subject) => instanceSites(subject, scope)),
    ...[...outputs.keys()].flatMap((name) => outputSites(within(origin, 'outputs', name), scope)),
  ];
}

export const siteAt = (sites: readonly ExpressionLocation[], { path }: Origin): ExpressionLocation | undefined =>
  sites.find(({ origin }) => origin.path.length === path.length && origin.path.every((step, at) => step === path[at]));

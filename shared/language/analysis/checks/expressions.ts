import { within } from '../../../document/origin';
import { isLambda, literalText, type CallNode, type ExpressionNode } from '../../../expression/ast';
import {
  checkCount,
  checkType,
  misplacedLambda,
  readLambda,
  unknownFunction,
  wrongType,
} from '../../../expression/check';
import { expressionDiagnostic, ExpressionError } from '../../../expression/error';
import { evaluateNode } from '../../../expression/evaluate';
import {
  arityOf,
  describeTypes,
  parameterAt,
  syntaxOf,
  type FunctionParameter,
} from '../../../expression/functions/definition';
import { builtInFunctions } from '../../../expression/functions/registry';
import { checkUserCount } from '../../../expression/user-function';
import type { Diagnostic } from '../../../problem/diagnostic';
import { Failure } from '../../../problem/failure';
import { toValue } from '../../../value/plain';
import { fixOf, insertEntry, type Fix } from '../edits';
import type { AnalysisUnit, EvaluationStage, ExpressionLocation } from '../unit';

// These are static checks of each call, so they also cover what evaluation would not reach: an unchosen branch, a
// skipped instance, and everything after a call that needs the machine.

const NEEDS_RESULTS = new Set(['reference', 'stateChanged', 'restartRequired']);
const BEFORE_RESULTS: readonly EvaluationStage[] = ['default', 'variable', 'expansion'];
/** With literal arguments, these functions can be evaluated alone to check that the scope allows them. */
const READS_SCOPE = new Set(['parameters', 'variables', 'utcNow', 'stdout', 'copyIndex']);

const misplaced = ({ name, range }: CallNode, rule: string, hint?: string): ExpressionError =>
  new ExpressionError('misplaced-function', `${name}() ${rule}.`, range, { hint });

function checkPlace(call: CallNode, { stage, scope }: ExpressionLocation, isInLambda: boolean): void {
  const { name } = call;
  if (stage === 'function') {
    const isBarred = name.includes('.') || (!isInLambda && (name === 'variables' || name === 'reference'));
    if (isBarred) throw misplaced(call, 'cannot be called by a user function', 'Pass the value in as an argument.');
  } else if (name === 'copyIndex' && !scope.loop) {
    throw misplaced(call, 'works only inside a copy loop');
  } else if (NEEDS_RESULTS.has(name) && BEFORE_RESULTS.includes(stage)) {
    throw misplaced(call, 'cannot be used here: this value is evaluated before any instance has run');
  }
}

const family = (type: string): string => (type === 'integer' ? 'number' : type);

function checkArgument(call: CallNode, arg: ExpressionNode, parameter: FunctionParameter): void {
  if (arg.kind === 'literal') {
    checkType(call, arg, parameter, arg.value);
    return;
  }
  const [given, other] = (arg.accessors.length === 0 && builtInFunctions.get(arg.name)?.returns) || [];
  if (!given || other || given === 'lambda' || parameter.types.some((type) => family(type) === family(given))) return;
  throw wrongType(call, arg, describeTypes(parameter.types), `of type ${given}`);
}

function checkForm(call: CallNode, { scope: { functions } }: ExpressionLocation): void {
  if (isLambda(call)) throw misplacedLambda(call);
  const builtIn = builtInFunctions.get(call.name);
  if (!builtIn) {
    const userFunction = functions?.get(call.name);
    if (!userFunction) throw unknownFunction(call, functions?.keys() ?? []);
    checkUserCount(call, userFunction);
    return;
  }
  checkCount(call, arityOf(builtIn), syntaxOf(builtIn));
  for (const [position, arg] of call.args.entries()) {
    const parameter = parameterAt(builtIn, position);
    if (parameter?.types.includes('lambda')) readLambda(call, arg);
    else if (parameter) checkArgument(call, arg, parameter);
  }
}

/** The quick fix that declares the parameter which a call reads. */
function declaration(call: CallNode, { document }: AnalysisUnit): Fix | undefined {
  const name = literalText(call.args[0]) ?? '';
  const edit = insertEntry(within(document.origin, 'parameters'), name, toValue({ type: 'string' }), 'resources');
  return fixOf(`Declare the parameter '${name}'`, edit);
}

async function problemsOfCall(
  call: CallNode,
  location: ExpressionLocation,
  unit: AnalysisUnit,
  isInLambda: boolean,
): Promise<Diagnostic[]> {
  try {
    checkPlace(call, location, isInLambda);
    checkForm(call, location);
    if (READS_SCOPE.has(call.name) && call.args.every(({ kind }) => kind === 'literal')) {
      await evaluateNode({ ...call, accessors: [] }, location.scope);
    }
    return [];
  } catch (error) {
    // A parameter or variable that failed to evaluate was already reported at its declaration.
    if (error instanceof Failure) return [];
    if (!(error instanceof ExpressionError)) throw error;
    const problem = expressionDiagnostic(error, location.origin.parsed, location.origin.path);
    const canDeclare = error.code === 'unknown-parameter' && location.stage !== 'function';
    return [{ ...problem, fix: problem.fix ?? (canDeclare ? declaration(call, unit) : undefined) }];
  }
}

/** The lambdas that are the second argument of `map()` or `filter()`. These are syntax, not calls. */
function lambdaArguments({ calls }: ExpressionLocation): CallNode[] {
  return calls.flatMap(({ name, args: [, second] }) =>
    (name === 'map' || name === 'filter') && second?.kind === 'call' && isLambda(second) ? [second] : [],
  );
}

export async function expressionProblems(unit: AnalysisUnit): Promise<Diagnostic[]> {
  const problems: Diagnostic[] = [];
  for (const location of unit.expressions) {
    if (location.parseError)
      problems.push(expressionDiagnostic(location.parseError, location.origin.parsed, location.origin.path));
    const lambdas = lambdaArguments(location);
    for (const call of location.calls) {
      if (lambdas.includes(call)) continue;
      const isInLambda = lambdas.some(({ range }) => range.start < call.range.start && call.range.end < range.end);
      problems.push(...(await problemsOfCall(call, location, unit, isInLambda)));
    }
  }
  return problems;
}

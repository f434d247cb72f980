import { summarize, type Diagnostic } from '../problem/diagnostic';
import type { EffectSummary, InstanceResult, InstanceState } from '../run/events';
import { fullName, reportedInstances, secondsOf, type InstanceView, type RunView } from '../run/run-view';
import type { Value } from '../value/value';
import { foldUnchanged, type DiffLine, type Fold } from './line-diff';
import { markup, type Markup } from './markup';
import { describeItem, describePath, notableEffects } from './plan-notes';
import { inlineValue, propertyChanges, type PropertyChange } from './property-changes';
import type { ReportFacts } from './report';

type TestStatus = 'failure' | 'error' | 'skipped';

/** Drift is a JUnit failure, and a failed resource is an error. States that are not listed pass. */
const STATUSES: Partial<Record<InstanceState, readonly [TestStatus, string]>> = {
  differs: ['failure', 'It is not in the desired state.'],
  willCreate: ['failure', 'It would be created.'],
  willChange: ['failure', 'It would be changed.'],
  willRemove: ['failure', 'It would be removed.'],
  failed: ['error', 'It failed.'],
  blocked: ['skipped', 'It depends on an instance that failed.'],
  skipped: ['skipped', 'Its condition does not hold.'],
  notChecked: ['skipped', 'The run did not reach it.'],
  running: ['skipped', 'It has not finished.'],
};

const SIGNS = { same: ' ', removed: '-', added: '+' };
const sideText = (value: Value | undefined): string => (value === undefined ? '(none)' : inlineValue(value));
const lineText = (line: DiffLine | Fold): string =>
  line.kind === 'folded' ? '  …' : `  ${SIGNS[line.kind]} ${line.text}`;

function changeText({ name, before, after, lines }: PropertyChange): string[] {
  return lines
    ? [`${name}:`, ...foldUnchanged(lines).map(lineText)]
    : [`${name}: ${sideText(before)} → ${sideText(after)}`];
}

function effectText(effect: EffectSummary): string[] {
  if (effect.kind === 'message') return [effect.text];
  if (effect.kind === 'item') return [`${effect.action} ${describeItem(effect)}`];
  const { action, path, diff = [] } = effect;
  return [`${action} ${path} (${describePath(effect)})`, ...diff.map(lineText)];
}

function detailOf(outcome: InstanceResult | undefined): string {
  if (!outcome) return '';
  const changes = propertyChanges(outcome).filter(({ status }) => status === 'differing');
  return [
    ...outcome.problems.map(summarize),
    ...changes.flatMap(changeText),
    ...notableEffects(outcome).flatMap(effectText),
  ].join('\n');
}

const outputOf = (lines: readonly string[], indent: string): Markup | false =>
  lines.length > 0 && markup`\n${indent}<system-out>${lines.join('\n')}</system-out>`;

function testCase(instance: InstanceView, view: RunView, messages: readonly string[]): Markup {
  const { type, state, outcome } = instance;
  const [testStatus, words] = STATUSES[state] ?? [];
  const detail = detailOf(outcome);
  const message = outcome?.problems[0]?.message ?? words;
  const kind = testStatus !== 'skipped' && markup` type="${state}"`;
  const result = testStatus && markup`\n      <${testStatus} message="${message}"${kind}>${detail}</${testStatus}>`;
  const output = outputOf([...(testStatus || detail === '' ? [] : [detail]), ...messages], '      ');
  return markup`
    <testcase name="${fullName(view, instance)}" classname="${type}" time="${(outcome?.seconds ?? 0).toFixed(3)}">${result}${output}
    </testcase>`;
}

/** A test case for a run that failed before any instance, which would otherwise look like an empty success. */
const runCase = (problems: readonly Diagnostic[]): Markup => markup`
    <testcase name="The run" classname="dsc-console" time="0.000">
      <error message="${problems[0]?.message}" type="failed">${problems.map(summarize).join('\n')}</error>
    </testcase>`;

/** A run as JUnit XML, with a test case for each instance. */
export function junitReport(view: RunView, { host }: ReportFacts): string {
  const instances = reportedInstances(view);
  const messagesByKey = new Map<string | undefined, string[]>();
  for (const { key, level, text } of view.messages)
    messagesByKey
      .set(key, messagesByKey.get(key) ?? [])
      .get(key)
      ?.push(`${level}: ${text}`);
  const count = (testStatus: TestStatus): number =>
    instances.filter(({ state }) => STATUSES[state]?.[0] === testStatus).length;
  const extra = view.problems.length > 0 ? 1 : 0;
  const totals = markup`tests="${instances.length + extra}" failures="${count('failure')}" errors="${count('error') + extra}" skipped="${count('skipped')}" time="${(secondsOf(view) ?? 0).toFixed(3)}"`;
  const cases = instances.map((instance) => testCase(instance, view, messagesByKey.get(instance.key) ?? []));
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="dsc-console ${view.operation}" ${totals}>
  <testsuite name="${view.file}" ${totals} timestamp="${view.startedAt?.slice(0, 19)}" hostname="${host}">${cases}${extra > 0 && runCase(view.problems)}${outputOf(messagesByKey.get(undefined) ?? [], '    ')}
  </testsuite>
</testsuites>
`.source;
}

import { summarize, type Diagnostic } from '../problem/diagnostic';
import type { EffectSummary, InstanceResult, InstanceState, Operation } from '../run/events';
import { restartTarget } from '../run/restart';
import {
  fullName,
  reportedInstances,
  secondsOf,
  summarizeRun,
  type InstanceView,
  type RunMessage,
  type RunView,
} from '../run/run-view';
import type { Value } from '../value/value';
import { REPORT_STYLE } from './html-style';
import { foldUnchanged, type DiffLine, type Fold } from './line-diff';
import { markup, type Markup } from './markup';
import {
  describeItem,
  describePath,
  ITEM_NOTES,
  KNOWN_AFTER_APPLY,
  notableEffects,
  notesOnPath,
  planNotes,
  type PlanNote,
} from './plan-notes';
import { inlineValue, isMultiLine, propertyChanges, valueText, type PropertyChange } from './property-changes';
import type { ReportFacts } from './report';
import { OPERATION_WORDS, STATE_WORDS } from './words';

/** How each state is displayed, most urgent first. The states that start expanded come first. */
export const LOOKS: Record<InstanceState, { sign: string; tone: string; isOpen?: true }> = {
  failed: { sign: '✕', tone: 'danger', isOpen: true },
  running: { sign: '…', tone: 'accent', isOpen: true },
  willRemove: { sign: '−', tone: 'danger', isOpen: true },
  differs: { sign: '≠', tone: 'warning', isOpen: true },
  willChange: { sign: '~', tone: 'warning', isOpen: true },
  willCreate: { sign: '+', tone: 'success', isOpen: true },
  changed: { sign: '●', tone: 'accent', isOpen: true },
  ran: { sign: '▸', tone: 'accent', isOpen: true },
  blocked: { sign: '⊘', tone: 'quiet', isOpen: true },
  notChecked: { sign: '○', tone: 'quiet' },
  read: { sign: '·', tone: 'accent' },
  matches: { sign: '✓', tone: 'success' },
  skipped: { sign: '»', tone: 'quiet' },
};

const SIGNS = { same: ' ', removed: '−', added: '+' };

const EFFECT_SIGNS = { create: '+', update: '~', delete: '−' };

const shown = (value: Value | undefined): string =>
  value === undefined ? '' : isMultiLine(value) ? valueText(value) : inlineValue(value);

function diffLine(line: DiffLine | Fold): Markup {
  if (line.kind === 'folded') return markup`<div class="muted">  (${line.count} unchanged)</div>`;
  return markup`<div class="${line.kind}">${SIGNS[line.kind]} ${line.text}</div>`;
}

function propertyRow(change: PropertyChange, isCompared: boolean): Markup {
  const { name, status, before, after, lines, isKnownAfterApply } = change;
  const afterwards = isKnownAfterApply ? `(${KNOWN_AFTER_APPLY})` : shown(after);
  const cells = lines
    ? markup`<td class="lines" colspan="2">${foldUnchanged(lines).map(diffLine)}</td>`
    : markup`<td class="before">${shown(before)}</td>${isCompared && markup`<td class="after">${afterwards}</td>`}`;
  return markup`<tr class="${status}"><th scope="row">${name}</th>${cells}</tr>`;
}

/** Reports get shared, so unmanaged properties are left out, unless the run only reads state. */
function propertyTable(outcome: InstanceResult, operation: Operation): Markup | false {
  const [before, after] = OPERATION_WORDS[operation].headings;
  const changes = propertyChanges(outcome).filter(({ status }) => status !== 'unmanaged' || outcome.state === 'read');
  const headings = ['Property', before, after].map((text) => text && markup`<th scope="col">${text}</th>`);
  const rows = changes.map((change) => propertyRow(change, after !== undefined));
  return changes.length > 0 && markup`<table><thead><tr>${headings}</tr></thead><tbody>${rows}</tbody></table>`;
}

function effectBlock(effect: EffectSummary): Markup {
  if (effect.kind === 'message') return markup`<p class="line">${effect.text}</p>`;
  if (effect.kind === 'item') {
    const text = `${EFFECT_SIGNS[effect.action]} ${describeItem(effect)} (${ITEM_NOTES[effect.action]})`;
    return markup`<p class="${effect.action === 'delete' ? 'problem' : 'line'}">${text}</p>`;
  }
  const { action, path, diff = [], entries = [] } = effect;
  const lines = [...diff, ...entries.map((text): DiffLine => ({ kind: 'removed', text }))].map(diffLine);
  const notes = notesOnPath(effect, Infinity).map((text) => markup`<div class="muted">  (${text})</div>`);
  const body =
    lines.length + notes.length > 0 && markup`<tbody><tr><td class="lines">${lines}${notes}</td></tr></tbody>`;
  return markup`<table class="effect"><thead><tr><th scope="col">${EFFECT_SIGNS[action]} ${path} (${describePath(effect)})</th></tr></thead>${body}</table>`;
}

const note = ({ text }: PlanNote): Markup => markup`<p class="muted">(${text})</p>`;
const problem = (cause: Diagnostic): Markup => markup`<p class="problem">${summarize(cause)}</p>`;

function instanceBlock(instance: InstanceView, view: RunView): Markup {
  const { type, state, outcome } = instance;
  const { sign, tone, isOpen } = LOOKS[state];
  return markup`<details class="${tone}"${isOpen && markup` open`}>
<summary><span class="sign" aria-hidden="true">${sign}</span><strong>${fullName(view, instance)}</strong><span class="muted">${type}</span><span class="state">${STATE_WORDS[state]}</span></summary>
<div class="body">${outcome?.problems.map(problem)}${outcome && propertyTable(outcome, view.operation ?? 'test')}${outcome && notableEffects(outcome).map(effectBlock)}${outcome && planNotes(outcome).map(note)}</div>
</details>
`;
}

const section = (title: string, items: readonly Markup[]): Markup | false =>
  items.length > 0 && markup`<h2>${title}</h2>\n<div class="card">${items}</div>\n`;

function messageLine({ level, text, key }: RunMessage, { instances }: RunView): Markup {
  const source = [level, instances.get(key ?? '')?.name].filter(Boolean).join(' · ');
  return markup`<p class="line"><span class="muted">${source}</span>  ${text}</p>`;
}

function heading(view: RunView, { host, user, id }: ReportFacts, title: string): Markup {
  const seconds = secondsOf(view);
  const facts = Object.entries({
    Status: view.status,
    Machine: host,
    User: user,
    Started: view.startedAt && `${view.startedAt.slice(0, 19).replace('T', ' ')} UTC`,
    Took: seconds === undefined ? undefined : `${seconds.toFixed(2)} s`,
    Run: id,
  }).map(([name, text]) => text && markup`<div><dt>${name}</dt><dd>${text}</dd></div>`);
  const shares = (Object.keys(LOOKS) as InstanceState[])
    .filter((state) => view.counts[state] > 0)
    .map((state) => markup`<span class="${LOOKS[state].tone}" style="flex: ${view.counts[state]}"></span>`);
  return markup`<p class="muted">${title}</p>
<h1>${summarizeRun(view)}</h1>
<div class="bar" aria-hidden="true">${shares}</div>
<dl>${facts}</dl>
`;
}

/** A run as one page that loads nothing and runs nothing. */
export function htmlReport(view: RunView, facts: ReportFacts): string {
  const title = `${OPERATION_WORDS[view.operation ?? 'test'].noun} of ${view.file ?? 'a document'}`;
  const instances = reportedInstances(view);
  const blocks = (isOpen: true | undefined): Markup[] =>
    instances.filter(({ state }) => LOOKS[state].isOpen === isOpen).map((instance) => instanceBlock(instance, view));
  const restarts = new Set(view.restarts.map(restartTarget).map(({ kind, name }) => `${kind} ${name}`));
  const line = (text: string): Markup => markup`<p class="line"><code>${text}</code></p>`;
  const outputs = Array.from(view.outputs ?? [], ([name, value]) => line(`${name}: ${inlineValue(value)}`));
  const opened = blocks(true);
  const sections = [
    section('Problems', view.problems.map(problem)),
    section('Needs a restart', [...restarts].map(line)),
    section(view.operation === 'set' ? 'What happened' : 'Needs a look', opened),
    section(opened.length > 0 ? 'Other instances' : 'Instances', blocks(undefined)),
    section('Outputs', outputs),
    section(
      'Messages',
      view.messages.map((message) => messageLine(message, view)),
    ),
  ];
  return reportPage(title, markup`${heading(view, facts, title)}${sections}`);
}

export function reportPage(title: string, body: Markup, moreStyle?: Markup): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${REPORT_STYLE}</style>${moreStyle}
</head>
<body>
<main>
${body}<footer>Written by DSC Console. Secrets are masked.</footer>
</main>
</body>
</html>
`.source;
}

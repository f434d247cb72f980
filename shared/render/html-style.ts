import { markup } from './markup';

/** The console's colours, with the reader's own fonts, so that a report needs no other file. */
export const REPORT_STYLE = markup`
:root { color-scheme: light dark; --page: #f7f8fa; --card: #fff; --border: #e3e6eb; --text: #1b1f27; --muted: #59616f;
  --accent: #3355d1; --success: #15703a; --warning: #915200; --danger: #bf2229; --added: #e9f8ee; --removed: #fdeeee; }
@media (prefers-color-scheme: dark) {
  :root { --page: #15171c; --card: #1a1d23; --border: #2a2e37; --text: #e3e6ec; --muted: #9ba3b2;
    --accent: #8ba4ff; --success: #5ccb86; --warning: #e8b04f; --danger: #ff8585; --added: #16281f; --removed: #2e1c20; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 Inter, system-ui, sans-serif; }
main { max-width: 980px; margin: 0 auto; padding: 40px 24px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; line-height: 1.25; letter-spacing: -0.01em; }
h2 { margin: 32px 0 8px; color: var(--muted); font-size: 12px; letter-spacing: 0.05em; text-transform: uppercase; }
p { margin: 0; }
.muted, dt, footer { color: var(--muted); }
.accent { --tone: var(--accent); } .success { --tone: var(--success); } .quiet { --tone: var(--muted); }
.warning { --tone: var(--warning); } .danger { --tone: var(--danger); }
.bar { display: flex; gap: 2px; height: 8px; margin: 18px 0; overflow: hidden; border-radius: 4px; }
.bar span { min-width: 6px; background: var(--tone); print-color-adjust: exact; }
dl { display: flex; flex-wrap: wrap; gap: 8px 36px; margin: 0; } dt { font-size: 12px; } dd { margin: 0; }
.card { overflow: hidden; border: 1px solid var(--border); border-radius: 8px; background: var(--card); }
.card > * + * { border-top: 1px solid var(--border); }
summary { display: flex; align-items: baseline; gap: 10px; padding: 9px 14px; cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary .muted { flex: 1; font-size: 13px; } summary strong { font-weight: 600; }
.sign, .state { flex: none; color: var(--tone); font-weight: 600; } .sign { width: 14px; text-align: center; }
.state { font-size: 13px; }
.body { display: grid; gap: 8px; padding: 0 14px 14px 38px; }
.line { padding: 8px 14px; white-space: pre-wrap; }
.problem { padding: 8px 12px; background: var(--removed); white-space: pre-wrap; } .body .problem { border-radius: 6px; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 4px 10px; border: 1px solid var(--border); text-align: left; vertical-align: top; }
thead th { background: var(--page); color: var(--muted); font-size: 12px; font-weight: 500; }
thead th:first-child { width: 22%; }
tbody, code { font: 12.5px/1.6 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace; }
tbody tr { color: var(--muted); white-space: pre-wrap; } tbody th { font-weight: 400; }
tr.differing { color: var(--text); } tr.differing th { font-weight: 600; }
td.lines { padding: 0; } td.lines div { padding: 0 10px; }
.removed, .differing .before { background: var(--removed); } .added, .differing .after { background: var(--added); }
footer { margin-top: 32px; font-size: 12px; }
@media print { body { background: none; } main { padding: 0; } details { break-inside: avoid; } }
`;

import { OPERATION_WORDS } from '#shared/render/words';
import type { Encoding } from '#shared/text/encoding';
import HostIcon from '@mui/icons-material/ComputerOutlined';
import ButtonBase from '@mui/material/ButtonBase';
import { styled } from '@mui/material/styles';
import { showProblems } from '../features/problems/BottomPanel';
import { WatchStatus } from '../features/watch/WatchStatus';
import { analyses } from '../stores/analysis/analysis-store';
import { useCatalog } from '../stores/catalog/catalog-store';
import { useActiveDocument, type OpenDocument } from '../stores/documents/document-store';
import { lineEndName } from '../stores/documents/line-ends';
import { runs } from '../stores/runs/run-store';
import { runCommand } from '../stores/window/commands';
import { useNavigation } from '../stores/window/navigation-store';
import { useSession } from '../stores/window/session-store';
import { countOf } from '../ui/components/format';
import { Spacer, Truncated } from '../ui/components/layout';
import { useIsNarrow } from '../ui/components/narrow-window';
import { ToneIcon } from '../ui/components/Notice';
import { TimeAgo } from '../ui/components/TimeAgo';
import { color, hairline } from '../ui/theme/tokens';

const Bar = styled('footer')({
  display: 'flex',
  flex: 'none',
  height: 25,
  paddingInline: 6,
  background: color.chrome,
  borderTop: hairline,
  color: color.muted,
  fontSize: 12,
  whiteSpace: 'nowrap',
  '& > *': { display: 'flex', alignItems: 'center', gap: 5, minWidth: 0, paddingInline: 8, font: 'inherit' },
  '& > button': { paddingInline: 8, '&:hover': { background: color.hover } },
  '& svg': { fontSize: 14 },
});

const ENCODING_NAMES: Record<Encoding, string> = {
  'utf-8': 'UTF-8',
  'utf-8-bom': 'UTF-8 with BOM',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  'windows-1252': 'Windows-1252',
};

function CatalogStatus() {
  const { listing, loading } = useCatalog();
  const types = listing && new Set(listing.types.map(({ entry }) => entry.type)).size;
  const found = types === undefined ? 'Resources could not be listed' : countOf(types, 'resource type');
  return (
    <ButtonBase onClick={() => runCommand('showResources')}>
      <Truncated>{loading ? 'Looking for resources…' : found}</Truncated>
    </ButtonBase>
  );
}

function RunStatus({ document, onlyRunning }: { readonly document: OpenDocument; readonly onlyRunning: boolean }) {
  const { operation, status, endedAt } = runs.use(document.id)?.view ?? {};
  if (!operation) return null;
  const { noun, doing, done } = OPERATION_WORDS[operation];
  if (endedAt === undefined) return <span>{doing}…</span>;
  if (onlyRunning) return null;
  return (
    <span>
      <Truncated>
        {status === 'succeeded' ? done : `${noun} ${status ?? ''}`} <TimeAgo time={endedAt} />
      </Truncated>
    </span>
  );
}

function DocumentStatus({ document }: { readonly document: OpenDocument }) {
  const analysis = analyses.use(document.id);
  const isNarrow = useIsNarrow();
  const diagnostics = analysis?.diagnostics ?? [];
  const tone = diagnostics.some(({ severity }) => severity === 'error') ? 'danger' : 'warning';
  return (
    <>
      {analysis && (
        <ButtonBase onClick={showProblems} style={{ flex: 'none' }}>
          {diagnostics.length > 0 && <ToneIcon tone={tone} />}
          {diagnostics.length > 0 ? countOf(diagnostics.length, 'problem') : 'No problems'}
        </ButtonBase>
      )}
      {!isNarrow && (
        <>
          {analysis && <span>{analysis.format.toUpperCase()}</span>}
          <span>{ENCODING_NAMES[document.encoding]}</span>
          <span>{lineEndName(document.text)}</span>
        </>
      )}
    </>
  );
}

export function StatusBar() {
  const { host, user, elevated } = useSession(({ machine }) => machine);
  const active = useActiveDocument();
  // Hide the document's status on other screens, where "Test failed" would seem to describe that screen.
  const document = useNavigation(({ screen }) => screen === 'configurations') ? active : undefined;
  return (
    <Bar>
      <span title={host} style={{ flex: 'none', maxWidth: '25%' }}>
        <HostIcon />
        <Truncated>{host}</Truncated>
      </span>
      <span
        style={{ flex: 'none', color: elevated ? color.warning : undefined }}
      >{`${user}, ${elevated ? 'elevated' : 'not elevated'}`}</span>
      <CatalogStatus />
      {active && <RunStatus document={active} onlyRunning={!document} />}
      <WatchStatus />
      <Spacer />
      {document && <DocumentStatus document={document} />}
    </Bar>
  );
}

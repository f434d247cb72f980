import ZoomInIcon from '@mui/icons-material/Add';
import FitIcon from '@mui/icons-material/CropFree';
import MapIcon from '@mui/icons-material/MapOutlined';
import ZoomOutIcon from '@mui/icons-material/Remove';
import { useReactFlow } from '@xyflow/react';
import { IconAction } from '../../ui/components/IconAction';
import { Row, Spacer } from '../../ui/components/layout';
import { IMPLIED_DASHES } from '../../ui/outline/graph-layout';
import { color, hairline } from '../../ui/theme/tokens';

function Key({ label, title, dashes }: { readonly label: string; readonly title: string; readonly dashes?: string }) {
  return (
    <Row
      title={title}
      sx={{
        gap: 0.75,
        mr: 1.5,
        color: color.muted,
        fontSize: 12,
        whiteSpace: 'nowrap',
        '@container (width < 300px)': { display: 'none' },
      }}
    >
      <svg width={20} height={2} aria-hidden style={{ flex: 'none' }}>
        <path d="M0 1h20" stroke="currentColor" strokeDasharray={dashes} />
      </svg>
      {label}
    </Row>
  );
}

interface GraphToolbarProps {
  readonly showsMinimap: boolean;
  readonly onToggleMinimap: () => void;
}

export function GraphToolbar({ showsMinimap, onToggleMinimap }: GraphToolbarProps) {
  const flow = useReactFlow();
  return (
    <Row
      sx={{ flex: 'none', height: 32, gap: 0.25, pl: 1.5, pr: 0.75, borderTop: hairline, containerType: 'inline-size' }}
    >
      <Key
        label="Written"
        title="A dependency that dependsOn names. To add one, drag from the dot under an instance to another."
      />
      <Key label="Implied" title="A dependency that comes from reference() or stateChanged()" dashes={IMPLIED_DASHES} />
      <Spacer />
      <IconAction
        label="Minimap"
        aria-pressed={showsMinimap}
        onClick={onToggleMinimap}
        sx={{ background: showsMinimap ? color.selected : undefined }}
      >
        <MapIcon />
      </IconAction>
      <IconAction label="Zoom out" onClick={() => void flow.zoomOut()}>
        <ZoomOutIcon />
      </IconAction>
      <IconAction label="Zoom in" onClick={() => void flow.zoomIn()}>
        <ZoomInIcon />
      </IconAction>
      <IconAction label="Fit to the pane" onClick={() => void flow.fitView({ maxZoom: 1 })}>
        <FitIcon />
      </IconAction>
    </Row>
  );
}

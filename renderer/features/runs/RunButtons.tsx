import type { CommandId } from '#shared/commands';
import TestIcon from '@mui/icons-material/FactCheckOutlined';
import ApplyIcon from '@mui/icons-material/PlayArrowRounded';
import StopIcon from '@mui/icons-material/StopRounded';
import PreviewIcon from '@mui/icons-material/VisibilityOutlined';
import Button, { buttonClasses, type ButtonProps } from '@mui/material/Button';
import { runs } from '../../stores/runs/run-store';
import { runCommand, withShortcut } from '../../stores/window/commands';
import { Row } from '../../ui/components/layout';

/** Uses `aria-disabled`, so that the button keeps the keyboard focus during a run. */
function RunButton({
  command,
  help,
  disabled,
  ...button
}: Omit<ButtonProps, 'command'> & { readonly command: CommandId; readonly help: string }) {
  return (
    <Button
      title={withShortcut(help, command)}
      aria-disabled={disabled}
      className={disabled ? buttonClasses.disabled : undefined}
      onClick={() => runCommand(command)}
      {...button}
    />
  );
}

export function RunButtons({ documentId }: { readonly documentId: string }) {
  const run = runs.use(documentId);
  const running = run?.view.status === 'running';
  return (
    <Row sx={{ flex: 'none', gap: 0.75 }}>
      {running && (
        <RunButton
          command="cancelRun"
          help="Stop the run"
          color="error"
          startIcon={<StopIcon />}
          disabled={run.cancelling}
        >
          {run.cancelling ? 'Cancelling…' : 'Cancel run'}
        </RunButton>
      )}
      <RunButton
        command="test"
        help="Compare the machine with this document"
        startIcon={<TestIcon />}
        disabled={running}
      >
        Test
      </RunButton>
      <RunButton command="preview" help="See what applying would change" startIcon={<PreviewIcon />} disabled={running}>
        Preview
      </RunButton>
      <RunButton
        command="apply"
        help="Review the changes, then make them"
        variant="contained"
        startIcon={<ApplyIcon />}
        disabled={running}
      >
        Apply…
      </RunButton>
    </Row>
  );
}

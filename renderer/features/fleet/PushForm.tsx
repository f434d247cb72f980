import { ANSIBLE_INSTALLS } from '#shared/fleet/push';
import { scopeValuesOf } from '#shared/fleet/totals';
import ClearIcon from '@mui/icons-material/Close';
import ChooseIcon from '@mui/icons-material/FolderOpenOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import FormControlLabel from '@mui/material/FormControlLabel';
import OutlinedInput from '@mui/material/OutlinedInput';
import { styled } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import { useMemo } from 'react';
import { api } from '../../stores/ipc';
import { baseName } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Mono, Muted, Row, Truncated } from '../../ui/components/layout';
import { runInBackground } from '../../ui/components/Toasts';
import { color, hairline } from '../../ui/theme/tokens';
import { CopyAction } from '../../views/PathText';
import { detectAnsible, useFleet } from './fleet-store';
import { usePushOptions } from './push-store';
import { ScopeSelect } from './ScopeSelect';

export const Fields = styled('div')({
  display: 'grid',
  gridTemplateColumns: 'minmax(0, 1fr)',
  gap: 12,
  padding: '0 12px 12px',
});
const Field = styled('div')({ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gap: 4, flex: 1 });
const Caption = styled('span')({ color: color.muted, fontSize: 12, fontWeight: 500 });

interface FileFieldProps {
  readonly name: 'inventory' | 'nodeRuntime';
  readonly label: string;
  readonly placeholder: string;
  readonly isOptional?: boolean;
}

function FileField({ name, label, placeholder, isOptional = false }: FileFieldProps) {
  const path = usePushOptions((options) => options[name]);
  const choose = async (): Promise<void> => {
    const chosen = await api.chooseFleetFile(name);
    if (chosen !== undefined) usePushOptions.setState({ [name]: chosen });
  };
  const shown = path === undefined ? placeholder : baseName(path);
  return (
    <Field>
      <Caption>{label}</Caption>
      <Row sx={{ gap: 0.5 }}>
        <Button
          title={path}
          aria-label={`${label}: ${shown}`}
          endIcon={<ChooseIcon />}
          onClick={() => runInBackground('The file could not be chosen', choose)}
          sx={{ flex: 1, minWidth: 0, justifyContent: 'space-between', px: 1, fontWeight: 400 }}
        >
          <Truncated style={{ color: path === undefined ? color.muted : undefined }}>{shown}</Truncated>
        </Button>
        {isOptional && path !== undefined && (
          <IconAction label={`Clear ${label}`} onClick={() => usePushOptions.setState({ [name]: undefined })}>
            <ClearIcon />
          </IconAction>
        )}
      </Row>
    </Field>
  );
}

interface CountFieldProps {
  readonly name: 'serial' | 'forks';
  readonly label: string;
  readonly help: string;
  readonly placeholder: string;
}

function CountField({ name, label, help, placeholder }: CountFieldProps) {
  const count = usePushOptions((options) => options[name]);
  const change = (text: string): void => {
    if (/^\d{0,6}$/.test(text)) usePushOptions.setState({ [name]: Number(text) || undefined });
  };
  return (
    <Field as="label" title={help}>
      <Caption>{label}</Caption>
      <OutlinedInput
        value={count ?? ''}
        placeholder={placeholder}
        inputProps={{ inputMode: 'numeric' }}
        onChange={({ target }) => change(target.value)}
      />
    </Field>
  );
}

/** Offers the scope values of the workspace file, and those that nodes have reported from an inventory. */
function ScopeFields() {
  const compliance = useFleet((fleet) => fleet.compliance);
  const filter = usePushOptions(({ scopes }) => scopes);
  const reported = useMemo(() => scopeValuesOf(compliance?.grid.rows ?? []), [compliance]);
  const types = new Set([...(compliance?.scopes.keys() ?? []), ...reported.keys(), ...filter.keys()]);
  if (types.size === 0) return null;
  return (
    <Field>
      <Caption>Scope</Caption>
      {[...types].map((type) => (
        <ScopeSelect
          key={type}
          type={type}
          label={`Push to ${type}`}
          values={[...(compliance?.scopes.get(type) ?? []), ...(reported.get(type) ?? [])]}
          filter={filter}
          onChange={(scopes) => usePushOptions.setState({ scopes })}
        />
      ))}
    </Field>
  );
}

export function PushForm() {
  const { limit = '', become } = usePushOptions();
  return (
    <Fields>
      <FileField name="inventory" label="Inventory" placeholder="Choose…" />
      <Field as="label">
        <Caption>Limit</Caption>
        <OutlinedInput
          value={limit}
          placeholder="All hosts, or web:!web-03"
          inputProps={{ spellCheck: false }}
          onChange={({ target }) => usePushOptions.setState({ limit: target.value })}
        />
      </Field>
      <ScopeFields />
      <Row>
        <CountField
          name="serial"
          label="Batch size"
          placeholder="All"
          help="An apply stops after a batch with a failure"
        />
        <CountField name="forks" label="Forks" placeholder="Default" help="How many nodes Ansible works on at once" />
      </Row>
      <FileField name="nodeRuntime" label="Node.js to copy" placeholder="None" isOptional />
      <FormControlLabel
        label="Become root"
        title="Run with Ansible's privilege escalation"
        control={<Checkbox checked={become} onChange={(_, checked) => usePushOptions.setState({ become: checked })} />}
      />
    </Fields>
  );
}

export function InstallAnsible() {
  return (
    <Fields>
      <Box>
        <Typography sx={{ fontWeight: 600 }}>Ansible is not installed</Typography>
        <Muted>
          A push goes through it, with the inventory and keys that you have. Reports from agents show without it.
        </Muted>
      </Box>
      {Object.entries(ANSIBLE_INSTALLS).map(([system, command]) => (
        <Field key={system}>
          <Caption>{system}</Caption>
          <Row
            sx={{ gap: 0, pl: 1, pr: 0.25, py: 0.25, border: hairline, borderRadius: '6px', background: color.surface }}
          >
            <Mono sx={{ flex: 1, fontSize: 11 }}>{command}</Mono>
            <CopyAction label={`Copy the command for ${system}`} text={command} />
          </Row>
        </Field>
      ))}
      <Muted sx={{ fontSize: 12 }}>Ansible does not run on Windows. Push from WSL there.</Muted>
      <Button onClick={() => runInBackground('Ansible could not be looked for', detectAnsible)}>Look again</Button>
    </Fields>
  );
}

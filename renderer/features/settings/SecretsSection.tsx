import type { SecretListing } from '#shared/ipc/secrets';
import DeleteIcon from '@mui/icons-material/DeleteOutlined';
import EditIcon from '@mui/icons-material/EditOutlined';
import KeyIcon from '@mui/icons-material/KeyOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import { useEffect, useState } from 'react';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { api } from '../../stores/ipc';
import { confirm } from '../../ui/components/Confirm';
import { DiagnosticItem } from '../../ui/components/DiagnosticList';
import { IconAction } from '../../ui/components/IconAction';
import { Muted, Spacer, Truncated } from '../../ui/components/layout';
import { Tag } from '../../ui/components/Tag';
import { runInBackground } from '../../ui/components/Toasts';
import { color, monospaced } from '../../ui/theme/tokens';
import { SecretDialog } from './SecretDialog';
import { Section, SettingRow } from './Section';

async function remove(name: string): Promise<void> {
  const message = 'It cannot be brought back, and documents that read it fail until it is stored again.';
  if (await confirm({ title: `Remove the secret ${name}?`, message, choices: ['Remove'], destructive: true })) {
    await api.removeSecret({ name });
  }
}

export function SecretsSection() {
  const [listing, setListing] = useState<SecretListing>();
  const [edited, setEdited] = useState<{ readonly name?: string }>();
  const extensions = useCatalog().listing?.extensions.filter(({ manifest }) => manifest.secret) ?? [];
  const [reload] = useState(
    () => () => runInBackground('The secrets could not be listed', async () => setListing(await api.listSecrets())),
  );
  useEffect(reload, [reload]);

  const { secrets = [], keychainProblem } = listing ?? {};
  const asked = ['the keychain', 'DSC_SECRET_<name> in the environment', ...extensions.map(({ type }) => type)];
  return (
    <Section
      title="Secrets"
      description="A document reads one with secret('name'). Once stored, a value is never shown again."
      action={
        <Button disabled={!listing || keychainProblem?.code === 'no-keychain'} onClick={() => setEdited({})}>
          Add a secret…
        </Button>
      }
    >
      {keychainProblem && (
        <SettingRow>
          <DiagnosticItem diagnostic={{ ...keychainProblem, severity: 'warning' }} />
        </SettingRow>
      )}
      {secrets.map(({ name, vault }) => (
        <SettingRow key={`${vault} ${name}`} role="group" aria-label={name}>
          <KeyIcon sx={{ color: color.muted }} />
          <Truncated title={name} sx={monospaced}>
            {name}
          </Truncated>
          <Tag title="Vault">{vault}</Tag>
          <Spacer />
          {vault === 'keychain' && (
            <>
              <IconAction label={`Replace ${name}`} onClick={() => setEdited({ name })}>
                <EditIcon />
              </IconAction>
              <IconAction
                label={`Remove ${name}`}
                onClick={() => runInBackground('The secret could not be removed', () => remove(name).finally(reload))}
              >
                <DeleteIcon />
              </IconAction>
            </>
          )}
        </SettingRow>
      ))}
      {secrets.length === 0 && !keychainProblem && (
        <SettingRow>
          <Muted>{listing ? 'None is stored yet.' : 'Looking…'}</Muted>
        </SettingRow>
      )}
      <SettingRow>
        <Box sx={{ color: color.muted, fontSize: 12, overflowWrap: 'anywhere' }}>
          Asked for each secret: {asked.join(', ')}.
        </Box>
      </SettingRow>
      {edited && (
        <SecretDialog
          name={edited.name}
          stored={secrets.filter(({ vault }) => vault === 'keychain').map(({ name }) => name)}
          onClose={() => {
            setEdited(undefined);
            reload();
          }}
        />
      )}
    </Section>
  );
}

import type { Example } from '#shared/ipc/documents';
import CloseIcon from '@mui/icons-material/Close';
import FileIcon from '@mui/icons-material/DescriptionOutlined';
import FolderIcon from '@mui/icons-material/FolderOutlined';
import ExampleIcon from '@mui/icons-material/ScienceOutlined';
import Box from '@mui/material/Box';
import ButtonBase from '@mui/material/ButtonBase';
import { styled } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import { useEffect, useState, type ReactNode } from 'react';
import { openPath, openRecent } from '../../stores/documents/opening';
import { api } from '../../stores/ipc';
import { shortPath, useSession } from '../../stores/window/session-store';
import { baseName } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Muted, Row } from '../../ui/components/layout';
import { runInBackground } from '../../ui/components/Toasts';
import { color, truncated } from '../../ui/theme/tokens';

const MAX_RECENTS = 6;

const Line = styled(Row)({
  marginInline: -8,
  paddingRight: 4,
  borderRadius: 6,
  '&:hover': { background: color.hover },
  '&:not(:hover, :focus-within) > button + button': { opacity: 0 },
});

interface EntryProps {
  readonly icon: ReactNode;
  readonly name: string;
  readonly detail: string;
  /** The detail is a sentence, which wraps. A path is cut short instead. */
  readonly wraps?: boolean;
  readonly onOpen: () => Promise<void>;
  readonly children?: ReactNode;
}

function Entry({ icon, name, detail, wraps = false, onOpen, children }: EntryProps) {
  return (
    <Line>
      <ButtonBase
        title={detail}
        onClick={() => void onOpen()}
        sx={{
          flex: 1,
          minWidth: 0,
          gap: 1.25,
          px: 1,
          py: 0.75,
          font: 'inherit',
          textAlign: 'left',
          color: color.muted,
        }}
      >
        {icon}
        <Box component="span" sx={{ flex: 1, minWidth: 0, '& > *': { display: 'block', ...truncated } }}>
          <span style={{ color: color.text, fontWeight: 500 }}>{name}</span>
          <span style={{ fontSize: 12, whiteSpace: wraps ? 'normal' : undefined }}>{detail}</span>
        </Box>
      </ButtonBase>
      {children}
    </Line>
  );
}

function Section({ title, children }: { readonly title: string; readonly children: ReactNode }) {
  return (
    <Box component="section" aria-label={title} sx={{ minWidth: 0 }}>
      <Typography variant="h4" component="h2" sx={{ mb: 1 }}>
        {title}
      </Typography>
      {children}
    </Box>
  );
}

export function Examples() {
  const [examples, setExamples] = useState<readonly Example[]>();
  useEffect(
    () => runInBackground('The examples could not be listed', async () => setExamples(await api.listExamples())),
    [],
  );
  return (
    <Section title="Try an example">
      {examples?.length === 0 && <Muted>This installation has no examples.</Muted>}
      {examples?.map(({ path, name, description }) => (
        <Entry key={path} icon={<ExampleIcon />} name={name} detail={description} wraps onOpen={() => openPath(path)} />
      ))}
    </Section>
  );
}

export function Recents() {
  const recents = useSession(({ preferences }) => preferences.recents);
  return (
    <Section title="Recent">
      {recents.length === 0 && <Muted>Files and folders that you open will be listed here.</Muted>}
      {recents.slice(0, MAX_RECENTS).map(({ kind, path }) => (
        <Entry
          key={path}
          icon={kind === 'folder' ? <FolderIcon /> : <FileIcon />}
          name={baseName(path)}
          detail={shortPath(path)}
          onOpen={() => openRecent(path)}
        >
          <IconAction
            label={`Forget ${baseName(path)}`}
            onClick={() => runInBackground('The list could not be changed', () => api.forgetRecent({ path }))}
          >
            <CloseIcon />
          </IconAction>
        </Entry>
      ))}
    </Section>
  );
}

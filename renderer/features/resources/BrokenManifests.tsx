import CheckIcon from '@mui/icons-material/Check';
import Box from '@mui/material/Box';
import Typography from '@mui/material/Typography';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { Muted, Scroll } from '../../ui/components/layout';
import { EmptyView } from '../../ui/components/Placeholders';
import { color, hairline } from '../../ui/theme/tokens';
import { PathText } from '../../views/PathText';

export function BrokenManifests() {
  const broken = useCatalog(({ listing }) => listing?.broken);
  if (!broken?.length) return <EmptyView icon={<CheckIcon />} title="Every manifest loads" />;
  return (
    <Scroll tabIndex={0} role="region" aria-label="Manifests that failed to load" sx={{ p: 2 }}>
      <Typography variant="h2">Manifests that failed to load</Typography>
      <Muted>Their types cannot be used. Mend the files, then look again.</Muted>
      {broken.map(({ path, problems }) => (
        <Box key={path} sx={{ mt: 1.5, border: hairline, borderRadius: 1, overflow: 'hidden' }}>
          <Box sx={{ px: 1.5, py: 0.5, background: color.chrome, borderBottom: hairline }}>
            <PathText path={path} />
          </Box>
          <Box sx={{ px: 1.5, py: 0.5 }}>
            <DiagnosticList diagnostics={problems} />
          </Box>
        </Box>
      ))}
    </Scroll>
  );
}

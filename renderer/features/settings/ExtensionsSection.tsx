import Box from '@mui/material/Box';
import { useCatalog } from '../../stores/catalog/catalog-store';
import { Muted, Row, Spacer, Truncated } from '../../ui/components/layout';
import { Tag } from '../../ui/components/Tag';
import { color } from '../../ui/theme/tokens';
import { PathText } from '../../views/PathText';
import { Section, SettingRow } from './Section';

export function ExtensionsSection() {
  const { listing, loading } = useCatalog();
  const extensions = listing?.extensions ?? [];
  return (
    <Section
      title="Extensions"
      description="They find more resources, fetch secrets, import or resolve documents, or add commands."
    >
      {extensions.map(({ type, version, capabilities, path, manifest }) => (
        <SettingRow key={type}>
          <Box sx={{ flex: 1, minWidth: 0, overflowWrap: 'anywhere' }}>
            <Row sx={{ gap: 0.75 }}>
              <Truncated title={type} sx={{ fontWeight: 550 }}>
                {type}
              </Truncated>
              <Tag title="Version">{version}</Tag>
              <Spacer />
              {capabilities.map((capability) => (
                <Tag key={capability} tone="accent">
                  {capability}
                </Tag>
              ))}
            </Row>
            <Box sx={{ color: color.muted }}>
              {manifest.description}
              <PathText path={path} />
            </Box>
          </Box>
        </SettingRow>
      ))}
      {extensions.length === 0 && (
        <SettingRow>
          <Muted>{loading ? 'Looking…' : 'None was found on the search paths.'}</Muted>
        </SettingRow>
      )}
    </Section>
  );
}

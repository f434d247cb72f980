import CloseIcon from '@mui/icons-material/Close';
import ButtonBase from '@mui/material/ButtonBase';
import { styled } from '@mui/material/styles';
import { closeDocument } from '../../stores/close-document';
import { activateDocument, isUnsaved, useDocuments, type OpenDocument } from '../../stores/documents/document-store';
import { shortPath } from '../../stores/window/session-store';
import { IconAction } from '../../ui/components/IconAction';
import { Truncated } from '../../ui/components/layout';
import { color, hairline } from '../../ui/theme/tokens';

// Not ARIA tabs, which may not hold a second control such as the close button.
const Strip = styled('nav')({
  display: 'flex',
  flex: 1,
  alignSelf: 'stretch',
  minWidth: 0,
  marginRight: 8,
  overflowX: 'auto',
  scrollbarWidth: 'none',
});

const Tab = styled('div')({
  display: 'flex',
  alignItems: 'center',
  flex: '0 1 auto',
  minWidth: 110,
  maxWidth: 'min(240px, 100%)',
  paddingRight: 6,
  borderRight: hairline,
  color: color.muted,
  '&:has([aria-current])': {
    flex: 'none',
    background: color.surface,
    color: color.text,
    boxShadow: `inset 0 2px ${color.accent}`,
  },
  '&:not(:hover, :focus-within, :has([aria-current])) svg': { opacity: 0 },
});

const UnsavedDot = styled('span')({ flex: 'none', width: 7, height: 7, borderRadius: '50%', background: color.accent });

function keepInView(tab: HTMLElement | null): (() => void) | undefined {
  if (!tab) return undefined;
  const observer = new ResizeObserver(() => tab.scrollIntoView({ block: 'nearest', inline: 'nearest' }));
  observer.observe(tab);
  observer.observe(tab.parentElement ?? tab);
  return () => observer.disconnect();
}

function DocumentTab({ document, active }: { readonly document: OpenDocument; readonly active: boolean }) {
  const { id, name, path } = document;
  const close = (): void => void closeDocument(id);
  return (
    <Tab ref={active ? keepInView : undefined} onAuxClick={({ button }) => button === 1 && close()}>
      <ButtonBase
        aria-current={active ? 'page' : undefined}
        title={path === undefined ? name : shortPath(path)}
        onClick={() => activateDocument(id)}
        sx={{
          flex: 1,
          alignSelf: 'stretch',
          justifyContent: 'flex-start',
          minWidth: 0,
          gap: 0.75,
          pl: 1.5,
          pr: 0.75,
          font: 'inherit',
        }}
      >
        <Truncated>{name}</Truncated>
        {isUnsaved(document) && <UnsavedDot role="img" aria-label="unsaved" />}
      </ButtonBase>
      <IconAction label={`Close ${name}`} onClick={close} sx={{ p: '3px' }}>
        <CloseIcon sx={{ fontSize: 14 }} />
      </IconAction>
    </Tab>
  );
}

export function DocumentTabs() {
  const { documents, activeId } = useDocuments();
  return (
    <Strip
      aria-label="Open documents"
      onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy({ left: deltaY })}
    >
      {documents.map((document) => (
        <DocumentTab key={document.id} document={document} active={document.id === activeId} />
      ))}
    </Strip>
  );
}

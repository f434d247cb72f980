import { DEFAULT_LAYER, NODE_SCOPE } from '#shared/scopes/names';
import LeftIcon from '@mui/icons-material/ChevronLeft';
import RightIcon from '@mui/icons-material/ChevronRight';
import CloseIcon from '@mui/icons-material/Close';
import { styled } from '@mui/material/styles';
import { IconAction } from '../../ui/components/IconAction';
import { Muted, Row, Spacer, Toolbar } from '../../ui/components/layout';
import { color, hairline } from '../../ui/theme/tokens';
import { AddName } from './AddName';
import { editWorkspace, type ScopeViewProps } from './scope-actions';

const ScopeChip = styled(Row)({
  height: 26,
  gap: 0,
  paddingInline: 8,
  border: hairline,
  borderRadius: 5,
  '& button': { padding: 2 },
  '& svg': { fontSize: 14 },
});

/** The order in which layers apply. */
export function ScopeTypes({ document, inventory }: ScopeViewProps) {
  const { scopes } = inventory.workspace;
  const fixed = document.isExample === true;
  const move = (scope: string, to: number): void => void editWorkspace(document, { kind: 'moveScope', scope, to });
  return (
    <Toolbar role="group" aria-label="Scope types" sx={{ py: 1, gap: 0.75 }}>
      <Muted sx={{ mr: 0.5 }}>Broad to narrow</Muted>
      <ScopeChip sx={{ color: color.muted }}>{DEFAULT_LAYER}</ScopeChip>
      {scopes.map((scope, index) => (
        <ScopeChip key={scope} sx={{ pr: 0.25, background: color.chrome }}>
          <b style={{ fontWeight: 600, marginRight: 4 }}>{scope}</b>
          <IconAction
            label={`Make ${scope} broader`}
            disabled={fixed || index === 0}
            onClick={() => move(scope, index - 1)}
          >
            <LeftIcon />
          </IconAction>
          <IconAction
            label={`Make ${scope} narrower`}
            disabled={fixed || index === scopes.length - 1}
            onClick={() => move(scope, index + 1)}
          >
            <RightIcon />
          </IconAction>
          <IconAction
            label={`Remove ${scope}`}
            disabled={fixed}
            onClick={() => void editWorkspace(document, { kind: 'removeScope', scope })}
          >
            <CloseIcon />
          </IconAction>
        </ScopeChip>
      ))}
      <ScopeChip sx={{ color: color.muted }}>{NODE_SCOPE}</ScopeChip>
      <Spacer />
      <AddName
        label="New scope type"
        disabled={fixed}
        onAdd={(scope) => editWorkspace(document, { kind: 'addScope', scope })}
      />
    </Toolbar>
  );
}

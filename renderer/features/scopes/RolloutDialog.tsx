import type { Impact } from '#shared/language/analysis/impact';
import { withEdits, type ValueEdit } from '#shared/scopes/edit-layer';
import { DEFAULT_LAYER } from '#shared/scopes/names';
import {
  knownLayers,
  promotion,
  rollback,
  rollbackEverywhere,
  rolloutOf,
  type Flag,
  type NodeInventory,
} from '#shared/scopes/rollout';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Dialog from '@mui/material/Dialog';
import DialogActions from '@mui/material/DialogActions';
import DialogContent from '@mui/material/DialogContent';
import DialogTitle from '@mui/material/DialogTitle';
import { useEffect, useMemo, useState } from 'react';
import { ask } from '../../stores/analysis/ask';
import { countOf } from '../../ui/components/format';
import { Mono, Muted, Row } from '../../ui/components/layout';
import { ToneIcon } from '../../ui/components/Notice';
import { attempt, toast } from '../../ui/components/Toasts';
import { focusControl } from '../../ui/parameters/focus-control';
import { NamePicker } from '../../ui/parameters/NamePicker';
import { plainText } from '../../ui/schema-form/text-codecs';
import { ImpactList } from './ImpactList';
import { editLayers, type ScopeViewProps } from './scope-actions';

export type Direction = 'promote' | 'rollBack';

const EVERYWHERE = 'Everywhere';

interface RolloutDialogProps extends ScopeViewProps {
  readonly flag: Flag;
  readonly direction: Direction;
  readonly onClose: () => void;
}

/** The layers that have a node on which the flag could still change, with the number of those nodes. */
function targetsOf(estate: NodeInventory, flag: Flag, turnsOn: boolean): Map<string, number> {
  const counts = new Map<string, number>();
  const open = rolloutOf(estate, flag).filter(({ isOn }) => isOn !== turnsOn);
  for (const id of open.flatMap(({ stack }) => stack)) counts.set(id, (counts.get(id) ?? 0) + 1);
  const layers = knownLayers(estate).flatMap((id) => (counts.has(id) ? [[id, counts.get(id) ?? 0] as const] : []));
  return new Map([...(turnsOn ? [] : [[EVERYWHERE, open.length] as const]), ...layers]);
}

function editsFor(estate: NodeInventory, flag: Flag, turnsOn: boolean, target: string | undefined): ValueEdit[] {
  if (target === undefined) return [];
  if (turnsOn) return promotion(flag, target);
  return target === EVERYWHERE ? rollbackEverywhere(estate, flag) : rollback(estate, flag, target);
}

/** Gives nothing until the answer for these very edits is in. */
function useImpact(
  { document: { path, text }, estate }: ScopeViewProps,
  edits: readonly ValueEdit[],
): Impact[] | undefined {
  const [answer, setAnswer] = useState<{ readonly edits: unknown; readonly impacts: Impact[] }>();
  useEffect(() => {
    attempt('The changes could not be worked out', async () =>
      setAnswer({ edits, impacts: await ask('impactOf', { source: { file: path, text }, estate, edits }) }),
    );
  }, [path, text, estate, edits]);
  return answer?.edits === edits ? answer.impacts : undefined;
}

function cautionsOf(
  { estate, scopes, flag, direction }: RolloutDialogProps,
  target: string,
  edits: readonly ValueEdit[],
  impacts: readonly Impact[],
): string[] {
  const turnsOn = direction === 'promote';
  const after = rolloutOf({ ...estate, layers: withEdits(estate.layers, edits) }, flag);
  const held = after.filter(({ stack, isOn }) => stack.includes(target) && isOn !== turnsOn);
  const holders = [...new Set(held.map(({ layer = DEFAULT_LAYER }) => layer))];
  const others = scopes.sharedWith.get(flag.name) ?? [];
  const skipsSome = impacts.some(({ instances }) => instances.some(({ effect }) => effect === 'turnedOff'));
  return [
    held.length > 0 &&
      `It stays ${turnsOn ? 'off' : 'on'} for ${countOf(held.length, 'node')}, because of ${holders.slice(0, 5).join(', ')}${holders.length > 5 ? ' and others' : ''}.`,
    skipsSome &&
      'An instance that turns off is skipped from then on. What it has made stays, unless another instance removes it.',
    others.length > 0 && `The flag also changes for ${others.join(', ')}.`,
  ].filter((caution) => caution !== false);
}

export function RolloutDialog(props: RolloutDialogProps) {
  const { document, estate, flag, direction, onClose } = props;
  const turnsOn = direction === 'promote';
  const targets = useMemo(() => targetsOf(estate, flag, turnsOn), [estate, flag, turnsOn]);
  const [target, setTarget] = useState(turnsOn ? undefined : EVERYWHERE);
  const [saving, setSaving] = useState(false);
  const edits = useMemo(() => editsFor(estate, flag, turnsOn, target), [estate, flag, turnsOn, target]);
  const impacts = useImpact(props, edits);
  const changed = countOf(impacts?.reduce((sum, { nodes }) => sum + nodes.length, 0) ?? 0, 'node');
  const verb = turnsOn ? 'Turn on' : 'Turn off';

  const save = async (): Promise<void> => {
    setSaving(true);
    const isSaved = await editLayers(document, ...edits);
    setSaving(false);
    if (!isSaved) return;
    toast({
      tone: 'success',
      title: `${flag.name} was turned ${turnsOn ? 'on' : 'off'} for ${changed}`,
      detail: 'Each follows at its next apply.',
    });
    onClose();
  };

  return (
    <Dialog
      open
      maxWidth="sm"
      fullWidth
      onClose={onClose}
      slotProps={{ transition: { onEntered: focusControl } }}
      sx={{ '& .MuiDialog-container': { alignItems: 'flex-start', pt: '8vh' } }}
    >
      <DialogTitle>{`${turnsOn ? 'Promote' : 'Roll back'} ${flag.name}`}</DialogTitle>
      <DialogContent
        sx={{ display: 'grid', gridTemplateColumns: 'minmax(0, 1fr)', gridAutoRows: 'max-content', gap: 1.25 }}
      >
        <Row sx={{ pt: 0.25 }}>
          {verb} for
          <NamePicker
            label={`${verb} for`}
            placeholder="Choose a layer"
            names={[...targets.keys()]}
            detailOf={(id) => `${countOf(targets.get(id) ?? 0, 'node')} ${turnsOn ? 'off' : 'on'}`}
            value={target}
            onChange={setTarget}
            width={300}
          />
        </Row>
        {target === undefined && (
          <Muted>You see which nodes and instances would change before anything is saved.</Muted>
        )}
        {target !== undefined && impacts && !saving && (
          <>
            <Box role="status" sx={{ fontWeight: 600 }}>
              {impacts.length === 0 ? 'No node would change' : `${changed} would change`}
            </Box>
            <ImpactList impacts={impacts} />
            {cautionsOf(props, target, edits, impacts).map((caution) => (
              <Row key={caution} sx={{ alignItems: 'flex-start', '& svg': { mt: 0.25 } }}>
                <ToneIcon tone="warning" /> {caution}
              </Row>
            ))}
            <div>
              <Muted>Only these files change. No machine does until it is applied.</Muted>
              {edits.map(({ layer, value }) => (
                <Mono key={layer} sx={{ display: 'block', mt: 0.25, overflowWrap: 'anywhere' }}>
                  {layer} <Muted>→</Muted>{' '}
                  {value === undefined ? `remove ${flag.name}` : `${flag.name}: ${plainText(value)}`}
                </Mono>
              ))}
            </div>
          </>
        )}
      </DialogContent>
      <DialogActions>
        {document.isExample && <Muted sx={{ mr: 'auto' }}>Work on a copy of the example to save this.</Muted>}
        <Button onClick={onClose}>Cancel</Button>
        <Button
          variant="contained"
          disabled={edits.length === 0 || !impacts || saving || document.isExample}
          onClick={() => void save()}
        >
          {impacts?.length ? `${verb} for ${changed}` : verb}
        </Button>
      </DialogActions>
    </Dialog>
  );
}

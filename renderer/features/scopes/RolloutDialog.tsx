import type { Impact, InstanceImpact } from '#shared/language/analysis/impact';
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
import { callWorker } from '../../stores/analysis/worker-client';
import { countOf } from '../../ui/components/format';
import { Detail, Mono, Muted, Row, Truncated } from '../../ui/components/layout';
import { ToneIcon } from '../../ui/components/Notice';
import { Tag } from '../../ui/components/Tag';
import { runInBackground, toast } from '../../ui/components/Toasts';
import { NamePicker } from '../../ui/parameters/NamePicker';
import { focusControl } from '../../ui/parameters/ValueControl';
import { plainText } from '../../ui/schema-form/text-codecs';
import { color, hairline, type Tone } from '../../ui/theme/tokens';
import { NodeChips } from './NodeChips';
import { editLayers, type ScopeViewProps } from './scope-actions';

const EFFECTS: Record<InstanceImpact['effect'], readonly [string, Tone]> = {
  turnedOn: ['turns on', 'success'],
  turnedOff: ['turns off', 'danger'],
  changed: ['changes', 'warning'],
  unknown: ['may change', 'muted'],
};

function InstanceLine({ name, type, effect, properties }: InstanceImpact) {
  const [word, tone] = EFFECTS[effect];
  return (
    <Row role="listitem" sx={{ px: 1.25, minHeight: 28, borderTop: hairline }}>
      <Box sx={{ display: 'flex', flex: 'none', width: 78 }}>
        <Tag tone={tone}>{word}</Tag>
      </Box>
      <Truncated title={name}>{name}</Truncated>
      <Detail>{[type, properties.join(', ')].filter(Boolean).join(' · ')}</Detail>
    </Row>
  );
}

function ImpactList({ impacts }: { readonly impacts: readonly Impact[] }) {
  return impacts.map(({ nodes, instances }) => (
    <Box key={nodes[0]} sx={{ border: hairline, borderRadius: 0.75, overflow: 'hidden' }}>
      <Box role="group" aria-label="Nodes that change" sx={{ px: 1.25, py: 0.75, background: color.chrome }}>
        <NodeChips items={nodes}>
          {(node) => (
            <Tag key={node} tone="accent">
              {node}
            </Tag>
          )}
        </NodeChips>
      </Box>
      {instances.length === 0 ? (
        <Muted sx={{ display: 'block', px: 1.25, py: 0.5, borderTop: hairline }}>No instance depends on it.</Muted>
      ) : (
        <div role="list">
          {instances.map((instance) => (
            <InstanceLine key={`${instance.type} ${instance.name}`} {...instance} />
          ))}
        </div>
      )}
    </Box>
  ));
}

export type Direction = 'promote' | 'rollBack';

const EVERYWHERE = 'Everywhere';

interface RolloutDialogProps extends ScopeViewProps {
  readonly flag: Flag;
  readonly direction: Direction;
  readonly onClose: () => void;
}

/** The layers that have a node on which the flag could still change, with the number of those nodes. */
function targetsOf(inventory: NodeInventory, flag: Flag, turnsOn: boolean): Map<string, number> {
  const counts = new Map<string, number>();
  const open = rolloutOf(inventory, flag).filter(({ isOn }) => isOn !== turnsOn);
  for (const id of open.flatMap(({ stack }) => stack)) counts.set(id, (counts.get(id) ?? 0) + 1);
  const layers = knownLayers(inventory).flatMap((id) => (counts.has(id) ? [[id, counts.get(id) ?? 0] as const] : []));
  return new Map([...(turnsOn ? [] : [[EVERYWHERE, open.length] as const]), ...layers]);
}

function editsFor(inventory: NodeInventory, flag: Flag, turnsOn: boolean, target: string | undefined): ValueEdit[] {
  if (target === undefined) return [];
  if (turnsOn) return promotion(flag, target);
  return target === EVERYWHERE ? rollbackEverywhere(inventory, flag) : rollback(inventory, flag, target);
}

/** Computes the impact of the edits in the worker. Returns undefined until the result for these edits arrives. */
function useImpact(
  { document: { path, text }, inventory }: ScopeViewProps,
  edits: readonly ValueEdit[],
): Impact[] | undefined {
  const [result, setResult] = useState<{ readonly edits: unknown; readonly impacts: Impact[] }>();
  useEffect(() => {
    runInBackground('The changes could not be worked out', async () =>
      setResult({ edits, impacts: await callWorker('impactOf', { source: { file: path, text }, inventory, edits }) }),
    );
  }, [path, text, inventory, edits]);
  return result?.edits === edits ? result.impacts : undefined;
}

function warningsFor(
  { inventory, scopes, flag, direction }: RolloutDialogProps,
  target: string,
  edits: readonly ValueEdit[],
  impacts: readonly Impact[],
): string[] {
  const turnsOn = direction === 'promote';
  const after = rolloutOf({ ...inventory, layers: withEdits(inventory.layers, edits) }, flag);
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
  ].filter((warning) => warning !== false);
}

export function RolloutDialog(props: RolloutDialogProps) {
  const { document, inventory, flag, direction, onClose } = props;
  const turnsOn = direction === 'promote';
  const targets = useMemo(() => targetsOf(inventory, flag, turnsOn), [inventory, flag, turnsOn]);
  const [target, setTarget] = useState(turnsOn ? undefined : EVERYWHERE);
  const [saving, setSaving] = useState(false);
  const edits = useMemo(() => editsFor(inventory, flag, turnsOn, target), [inventory, flag, turnsOn, target]);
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
            {warningsFor(props, target, edits, impacts).map((warning) => (
              <Row key={warning} sx={{ alignItems: 'flex-start', '& svg': { mt: 0.25 } }}>
                <ToneIcon tone="warning" /> {warning}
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

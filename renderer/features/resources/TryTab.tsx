import type { TryResult } from '#shared/ipc/catalog';
import type { ResourceEntry } from '#shared/manifest/entry';
import { isMap, type ValueMap } from '#shared/value/value';
import Button from '@mui/material/Button';
import { updatePane } from '../../stores/window/pane-store';
import { Detail, Muted, Pane, Row, Scroll, Toolbar } from '../../ui/components/layout';
import { StateLabel } from '../../ui/components/StateIcon';
import { SchemaForm } from '../../ui/schema-form/SchemaForm';
import { Split } from '../../views/Split';
import { ResourceCallView } from './ResourceCallView';
import { StateTable, type ReportedState } from './StateTable';
import { changeInput, tryResource, useTypeState } from './trial-store';

const RESULT_PANE = 'trial';

function reportedStateOf(trial: TryResult): ReportedState {
  if (trial.operation !== 'test') {
    return { state: 'read', actual: trial.operation === 'get' ? trial.actual : trial.instances, differing: [] };
  }
  const { actual, desired, matches, differing } = trial;
  return {
    state: matches ? 'matches' : 'differs',
    actual,
    desired: isMap(desired) ? desired : undefined,
    differing: [...differing],
  };
}

function TrialResult({ reported, isStale }: { readonly reported: ReportedState; readonly isStale: boolean }) {
  return (
    <Scroll tabIndex={0} role="region" aria-label="Result" sx={{ px: 1.75, pb: 1.5 }}>
      <Row role="status" sx={{ height: 36 }}>
        <StateLabel state={reported.state} />
        {isStale && <Muted sx={{ fontSize: 12 }}>The form has changed since.</Muted>}
      </Row>
      <StateTable reported={reported} />
    </Scroll>
  );
}

export function TryTab({ entry, schema }: { readonly entry: ResourceEntry; readonly schema: ValueMap }) {
  const { input, trial } = useTypeState(entry);
  const isBusy = trial?.result.status === 'loading';
  const run = (operation: 'get' | 'test'): void => {
    updatePane(RESULT_PANE, { collapsed: false });
    if (!isBusy) void tryResource(entry, operation, input);
  };
  const result = trial && (
    <ResourceCallView call={trial}>
      {(found) => <TrialResult reported={reportedStateOf(found)} isStale={trial.input !== input} />}
    </ResourceCallView>
  );

  return (
    <Split
      id={RESULT_PANE}
      label="the result"
      side="bottom"
      defaultSize="44%"
      minSize={100}
      hidden={!trial}
      pane={result}
    >
      <Pane
        as="form"
        onSubmit={(event) => {
          event.preventDefault();
          run('get');
        }}
      >
        <Scroll sx={{ py: 1.5, pl: 1.75, pr: 1, '& > *': { maxWidth: 760 } }}>
          <SchemaForm
            label="Input"
            schema={schema}
            value={input}
            pristine={!trial}
            onChange={(change) => changeInput(entry, change)}
          />
        </Scroll>
        <Toolbar sx={{ px: 1.75, py: 0.75, borderTop: 1, borderBottom: 0, borderColor: 'divider' }}>
          <Button type="submit" variant="contained">
            Get
          </Button>
          <Button onClick={() => run('test')}>Test</Button>
          <Detail>Neither applies the form.</Detail>
        </Toolbar>
      </Pane>
    </Split>
  );
}

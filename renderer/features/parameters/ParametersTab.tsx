import { isError } from '#shared/problem/diagnostic';
import { EMPTY_MAP } from '#shared/value/value';
import FileIcon from '@mui/icons-material/DescriptionOutlined';
import SaveIcon from '@mui/icons-material/SaveAltOutlined';
import TuneIcon from '@mui/icons-material/TuneOutlined';
import Box from '@mui/material/Box';
import Button from '@mui/material/Button';
import Chip from '@mui/material/Chip';
import { analyses } from '../../stores/analysis/analysis-store';
import type { OpenDocument } from '../../stores/documents/document-store';
import { api } from '../../stores/ipc';
import { plainValues, typedValues } from '../../stores/parameters/parameter-inputs';
import {
  reloadScopes,
  updateInputs,
  useDocumentValues,
  type DocumentValues,
} from '../../stores/parameters/parameter-store';
import { useParameterFileWatch } from '../../stores/parameters/use-parameter-file-watch';
import { showScreen } from '../../stores/window/navigation-store';
import { DiagnosticList } from '../../ui/components/DiagnosticList';
import { baseName, countOf } from '../../ui/components/format';
import { IconAction } from '../../ui/components/IconAction';
import { Pane, Scroll, Spacer, Toolbar } from '../../ui/components/layout';
import { Notice } from '../../ui/components/Notice';
import { EmptyView, LoadingView } from '../../ui/components/Placeholders';
import { runInBackground, toast } from '../../ui/components/Toasts';
import { NodePicker } from '../../ui/parameters/NodePicker';
import { hairline } from '../../ui/theme/tokens';
import { ParameterRow } from './ParameterRow';

interface PartProps {
  readonly document: OpenDocument;
  readonly values: DocumentValues;
}

async function chooseFile({ id, path }: OpenDocument): Promise<void> {
  const file = await api.chooseParameterFile({ path });
  if (file !== undefined) updateInputs(id, { file });
}

async function saveFile({ document, values: { declared, resolution } }: PartProps): Promise<void> {
  const values = plainValues(resolution, declared);
  const file = await api.saveParameterFile({ path: document.path, values });
  if (file === undefined) return;
  const detail = values.size < resolution.parameters.size ? 'Secure values are never saved.' : undefined;
  toast({ tone: 'success', title: `${countOf(values.size, 'value')} saved in ${baseName(file)}`, detail });
  await reloadScopes(document.id);
}

function Sources(props: PartProps) {
  const { document, values } = props;
  const { inputs, scopes, declared, resolution } = values;
  return (
    <Toolbar>
      {(scopes?.workspace ?? inputs.node) !== undefined && (
        <NodePicker
          nodes={scopes?.workspace?.nodes ?? new Map()}
          placeholder="Choose a node"
          value={inputs.node}
          onChange={(node) => updateInputs(document.id, { node })}
        />
      )}
      {inputs.file === undefined ? (
        <Button
          startIcon={<FileIcon />}
          onClick={() => runInBackground('No file could be chosen', () => chooseFile(document))}
        >
          Use a file…
        </Button>
      ) : (
        <Chip
          label={baseName(inputs.file)}
          title={inputs.file}
          aria-label={`Stop using ${baseName(inputs.file)}`}
          onClick={() => updateInputs(document.id, { file: undefined })}
          onDelete={() => updateInputs(document.id, { file: undefined })}
        />
      )}
      <Spacer />
      <IconAction
        label="Save these values as a file…"
        disabled={plainValues(resolution, declared).size === 0}
        onClick={() => runInBackground('The values could not be saved', () => saveFile(props))}
      >
        <SaveIcon />
      </IconAction>
    </Toolbar>
  );
}

function Problems({ values: { inputs, scopes } }: Pick<PartProps, 'values'>) {
  const errors = scopes?.problems.filter(isError).length ?? 0;
  const ofFile = inputs.file === undefined ? [] : (scopes?.file?.problems ?? []);
  return (
    <>
      {errors > 0 && (
        <Notice tone="danger" action={<Button onClick={() => showScreen('scopes')}>Show</Button>}>
          The scope files have {countOf(errors, 'error')}.
        </Notice>
      )}
      {ofFile.length > 0 && (
        <Box
          role="alert"
          sx={{ flex: 'none', maxHeight: 140, overflow: 'auto', px: 1.5, py: 0.5, borderBottom: hairline }}
        >
          <DiagnosticList diagnostics={ofFile} />
        </Box>
      )}
    </>
  );
}

export function ParametersTab({ document }: { readonly document: OpenDocument }) {
  const values = useDocumentValues(document.id);
  const analysis = analyses.use(document.id);
  useParameterFileWatch(document);
  if (!analysis) return <LoadingView />;
  if (values.declared.size === 0) {
    return (
      <EmptyView icon={<TuneIcon />} title="No parameters">
        Declare them under “parameters” in a configuration, to vary it by environment, ring or node.
      </EmptyView>
    );
  }
  const typed = typedValues(values.inputs, values.declared).size;
  const reset = (
    <Button onClick={() => updateInputs(document.id, { overrides: EMPTY_MAP, secure: EMPTY_MAP })}>Reset all</Button>
  );
  return (
    <Pane>
      <Sources document={document} values={values} />
      <Problems values={values} />
      <Scroll>
        <Box
          sx={{
            display: 'grid',
            gridTemplateColumns: 'minmax(0, 1fr)',
            gap: 1.75,
            maxWidth: 720,
            p: 1.5,
            containerType: 'inline-size',
          }}
        >
          {Array.from(values.declared.keys(), (name) => (
            <ParameterRow key={name} documentId={document.id} name={name} values={values} />
          ))}
        </Box>
      </Scroll>
      {typed > 0 && (
        <Notice tone="muted" action={reset}>
          {countOf(typed, 'value')} overridden until you close the document.
        </Notice>
      )}
    </Pane>
  );
}

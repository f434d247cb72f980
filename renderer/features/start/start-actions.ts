import type { CommandId } from '#shared/commands';
import ExportIcon from '@mui/icons-material/FileDownloadOutlined';
import FileIcon from '@mui/icons-material/FileOpenOutlined';
import FolderIcon from '@mui/icons-material/FolderOpenOutlined';
import NewIcon from '@mui/icons-material/NoteAddOutlined';
import type { ComponentType } from 'react';

interface StartAction {
  readonly command: CommandId;
  readonly description: string;
  readonly Icon: ComponentType;
}

/** The commands that the start page offers first. */
export const START_ACTIONS: readonly StartAction[] = [
  { command: 'exportMachine', description: 'Capture it as a document.', Icon: ExportIcon },
  { command: 'newDocument', description: 'Start from a small document.', Icon: NewIcon },
  { command: 'openFile', description: 'A document in YAML or JSON.', Icon: FileIcon },
  { command: 'openFolder', description: 'Work on all its documents.', Icon: FolderIcon },
];

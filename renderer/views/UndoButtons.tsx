import RedoIcon from '@mui/icons-material/Redo';
import UndoIcon from '@mui/icons-material/Undo';
import { useEffect } from 'react';
import { queueUndoOrRedo } from '../stores/editing/edit-queue';
import { IconAction } from '../ui/components/IconAction';
import { runInBackground } from '../ui/components/Toasts';

/** Elements that handle the undo keys themselves. */
const HAS_OWN_UNDO = '.monaco-editor, [role="dialog"], input:not([data-saved="true"])';

function directionOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): 'undo' | 'redo' | undefined {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  if (key.toLowerCase() === 'z') return shiftKey ? 'redo' : 'undo';
  return key === 'y' ? 'redo' : undefined;
}

const step = (id: string, direction: 'undo' | 'redo'): void =>
  runInBackground(`The ${direction} did not work`, () => queueUndoOrRedo(id, direction));

/** Undo and redo for the document. While these buttons are mounted, the usual shortcuts work outside the editor too. */
export function UndoButtons({ documentId }: { readonly documentId: string }) {
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const direction = directionOf(event);
      if (!direction || (event.target instanceof Element && event.target.closest(HAS_OWN_UNDO))) return;
      event.preventDefault();
      step(documentId, direction);
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, [documentId]);
  return (
    <>
      <IconAction label="Undo" onClick={() => step(documentId, 'undo')}>
        <UndoIcon />
      </IconAction>
      <IconAction label="Redo" onClick={() => step(documentId, 'redo')}>
        <RedoIcon />
      </IconAction>
    </>
  );
}

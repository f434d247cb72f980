import { firstFew } from '#shared/text/words';
import { toast } from '../../ui/components/Toasts';
import { scopeSets } from './parameter-store';

const MAX_NAMED = 5;

/** Renaming a parameter changes only the document, so tell the user which files still use the old name. */
export function warnAboutRenamedParameter(documentId: string, oldName: string): void {
  const { layers = [], file } = scopeSets.get(documentId) ?? {};
  const setters = [...layers, ...(file ? [file] : [])].filter(({ parameters }) => parameters.has(oldName));
  const names = firstFew(
    setters.map(({ id }) => id),
    MAX_NAMED,
  );
  toast({
    tone: setters.length > 0 ? 'warning' : 'accent',
    persistent: setters.length > 0,
    title: 'Parameter files keep the old name',
    detail:
      setters.length > 0 ? `Rename '${oldName}' in ${names} too.` : `If one sets '${oldName}', rename it there too.`,
  });
}

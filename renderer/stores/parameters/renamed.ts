import { firstFew } from '#shared/text/words';
import { toast } from '../../ui/components/Toasts';
import { scopeSets } from './parameter-store';

const MOST_NAMED = 5;

/** A rename changes the document alone, so the user is told where the old name is left. */
export function noteRenamedParameter(documentId: string, oldName: string): void {
  const { layers = [], file } = scopeSets.get(documentId) ?? {};
  const setters = [...layers, ...(file ? [file] : [])].filter(({ parameters }) => parameters.has(oldName));
  const names = firstFew(
    setters.map(({ id }) => id),
    MOST_NAMED,
  );
  toast({
    tone: setters.length > 0 ? 'warning' : 'accent',
    stays: setters.length > 0,
    title: 'Parameter files keep the old name',
    detail:
      setters.length > 0 ? `Rename '${oldName}' in ${names} too.` : `If one sets '${oldName}', rename it there too.`,
  });
}

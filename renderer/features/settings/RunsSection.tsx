import { api } from '../../stores/ipc';
import { useSession } from '../../stores/window/session-store';
import { LimitRow } from './LimitRow';
import { Section } from './Section';

export function RunsSection() {
  const stored = useSession(({ preferences }) => preferences.timeoutSeconds);
  return (
    <Section title="Runs">
      <LimitRow
        title="Time limit, in seconds"
        detail="A resource's process that runs longer is ended, and its instance fails. 0 is no limit."
        minimum={0}
        stored={stored}
        save={(timeoutSeconds) => api.setPreferences({ timeoutSeconds })}
      />
    </Section>
  );
}

import { Notification } from 'electron';
import type { Handlers } from '#shared/ipc/contract';
import type { notificationCalls } from '#shared/ipc/watch';
import type { Services } from '../services';

/** Linux desktops read a body as markup, and it holds names from a document. */
const asText = (body: string): string =>
  process.platform === 'linux' ? body.replaceAll('&', '&amp;').replaceAll('<', '&lt;') : body;

export function notificationHandlers({ window }: Services): Handlers<typeof notificationCalls> {
  /** Holds a reference, because a notification that is garbage collected no longer gets its click event. */
  let latest: Notification | undefined;
  return {
    notify({ title, body }) {
      latest = new Notification({ title, body: asText(body) });
      latest.on('click', () => window.isDestroyed() || window.show());
      latest.show();
    },
  };
}

import { app, type Event, type Session, type WebContents } from 'electron';
import { isOwnAddress } from './page-protocol';

const refuse = (event: Event): void => event.preventDefault();

function restrictSession(session: Session): void {
  // The spelling checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  session.setPermissionRequestHandler((_contents, _permission, callback) => callback(false));
  session.setPermissionCheckHandler(() => false);
  session.on('will-download', refuse);
  session.webRequest.onBeforeRequest(({ url }, callback) => {
    callback({ cancel: !isOwnAddress(url) && !url.startsWith('devtools://') });
  });
}

function restrictContents(contents: WebContents): void {
  contents.on('will-frame-navigate', refuse);
  contents.on('will-attach-webview', refuse);
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  // WebRTC is subject neither to the content security policy nor to the filter on requests.
  contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
}

/**
 * Blocks the page's network access, navigation and permissions, which leaves it only the IPC bridge. Must be called
 * before the app is ready.
 */
export function restrictPages(): void {
  // Chromium would otherwise look for a proxy and resolve names on its own. Resources are not affected.
  app.commandLine.appendSwitch('no-proxy-server');
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.on('session-created', restrictSession);
  app.on('web-contents-created', (_event, contents) => restrictContents(contents));
}

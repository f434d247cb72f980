import { calls, type Api, type Events } from '#shared/ipc';
import { BRIDGE_NAME, type Bridge } from '#shared/ipc/bridge';
import { Caller, clientOf } from '#shared/ipc/caller';

declare global {
  interface Window {
    readonly [BRIDGE_NAME]: Bridge<File>;
  }
}

const bridge = window[BRIDGE_NAME];
const caller = new Caller(bridge.send);
const events = new EventTarget();

bridge.listen((message) => {
  if (message.kind === 'event') events.dispatchEvent(new CustomEvent(message.name, { detail: message.payload }));
  else caller.receive(message);
});

/** The calls of shared/ipc.ts: `await api.run(request, { signal, onProgress })`. They reject with a `Failure`. */
export const api: Api = clientOf(calls, caller);

/** Listens to an event of the main process. Returns a function that unsubscribes. */
export function subscribe<Name extends keyof Events>(
  name: Name,
  listener: (payload: Events[Name]) => void,
): () => void {
  const relay = (event: Event): void => {
    listener((event as CustomEvent<Events[Name]>).detail);
  };
  events.addEventListener(name, relay);
  return () => {
    events.removeEventListener(name, relay);
  };
}

/** Sends dropped files to the main process, which replies with an `opened` event. */
export const { openDropped } = bridge;

import { EventEmitter } from 'node:events';
import type { IpcMainEvent, WebContents } from 'electron';
import { z } from 'zod';
import type { Events } from '#shared/ipc';
import { CHANNELS } from '#shared/ipc/bridge';
import { requestModel, type IpcEvent, type Reply } from '#shared/ipc/messages';
import { Responder, type CallHandler } from '../ipc/responder';
import { isOwnAddress, PAGE_URL } from './page-protocol';

const droppedModel = z.array(z.string());

/** The main process's end of the bridge. It accepts messages only from the top frame of its own window. */
export class Page extends EventEmitter<{ dropped: [paths: string[]] }> {
  /** The documents that have unsaved edits, as the page last reported them. */
  unsaved: readonly string[] = [];
  #responder: Responder | undefined;
  /** Events wait here until the page is ready for them. */
  #queuedEvents: IpcEvent[] | undefined = [];

  constructor(private readonly contents: WebContents) {
    super();
  }

  get isReady(): boolean {
    return this.#queuedEvents === undefined;
  }

  /** Loads the page, and answers its calls. */
  open(handleCall: CallHandler): void {
    this.#listen(CHANNELS.dropped, droppedModel, (paths) => this.emit('dropped', paths));
    this.#listen(CHANNELS.messages, requestModel, (request) => {
      (this.#responder ??= this.#newResponder(handleCall)).receive(request);
    });
    this.contents.on('did-navigate', () => this.reset());
    this.contents.loadURL(PAGE_URL).catch(console.error);
  }

  sendEvent<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
    const announcement: IpcEvent = { kind: 'event', name, payload };
    if (this.#queuedEvents) this.#queuedEvents.push(announcement);
    else this.#send(announcement);
  }

  /** Sends the queued events, once the page has subscribed to them. */
  markReady(): void {
    for (const announcement of this.#queuedEvents ?? []) this.#send(announcement);
    this.#queuedEvents = undefined;
  }

  /** Cancels the calls of a page that has crashed or reloaded, as nobody could watch or stop them any more. */
  reset(): void {
    void this.#responder?.cancelAll();
    this.#responder = undefined;
    this.#queuedEvents ??= [];
    this.unsaved = [];
  }

  #newResponder(handleCall: CallHandler): Responder {
    const responder: Responder = new Responder(handleCall, (reply) => {
      // A new page numbers its calls from the start, and would take a late reply for its own.
      if (responder === this.#responder) this.#send(reply);
    });
    return responder;
  }

  #listen<Message>(channel: string, model: z.ZodType<Message>, listener: (message: Message) => void): void {
    this.contents.ipc.on(channel, ({ senderFrame }: IpcMainEvent, untrusted: unknown) => {
      if (senderFrame !== this.contents.mainFrame || !isOwnAddress(senderFrame.url)) return;
      const message = model.safeParse(untrusted);
      if (message.success) listener(message.data);
    });
  }

  #send(message: Reply | IpcEvent): void {
    if (!this.contents.isDestroyed()) this.contents.send(CHANNELS.messages, message);
  }
}

import { EventEmitter } from 'node:events';
import type { IpcMainEvent, WebContents } from 'electron';
import { z } from 'zod';
import type { Events } from '#shared/ipc';
import { CHANNELS } from '#shared/ipc/bridge';
import { requestModel, type Announcement, type Reply } from '#shared/ipc/messages';
import { Responder, type Answer } from '../ipc/responder';
import { isOwnAddress, PAGE_URL } from './page-protocol';

const droppedModel = z.array(z.string());

/** The main process's end of the bridge. It hears the top frame of its own window, and nobody else. */
export class Page extends EventEmitter<{ dropped: [paths: string[]] }> {
  /** The documents that have unsaved edits, as the page last reported them. */
  unsaved: readonly string[] = [];
  #responder: Responder | undefined;
  /** Events wait here until the page is ready for them. */
  #held: Announcement[] | undefined = [];

  constructor(private readonly contents: WebContents) {
    super();
  }

  get isReady(): boolean {
    return this.#held === undefined;
  }

  /** Loads the page, and answers its calls. */
  open(answer: Answer): void {
    this.#listen(CHANNELS.dropped, droppedModel, (paths) => this.emit('dropped', paths));
    this.#listen(CHANNELS.messages, requestModel, (request) => {
      (this.#responder ??= this.#newResponder(answer)).receive(request);
    });
    this.contents.on('did-navigate', () => this.forget());
    this.contents.loadURL(PAGE_URL).catch(console.error);
  }

  announce<Name extends keyof Events>(name: Name, payload: Events[Name]): void {
    const announcement: Announcement = { kind: 'event', name, payload };
    if (this.#held) this.#held.push(announcement);
    else this.#send(announcement);
  }

  /** The page has subscribed to events. */
  release(): void {
    for (const announcement of this.#held ?? []) this.#send(announcement);
    this.#held = undefined;
  }

  /** The page is gone, so its work is cancelled: nobody could watch or stop it any more. */
  forget(): void {
    void this.#responder?.cancelAll();
    this.#responder = undefined;
    this.#held ??= [];
    this.unsaved = [];
  }

  #newResponder(answer: Answer): Responder {
    const responder: Responder = new Responder(answer, (reply) => {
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

  #send(message: Reply | Announcement): void {
    if (!this.contents.isDestroyed()) this.contents.send(CHANNELS.messages, message);
  }
}

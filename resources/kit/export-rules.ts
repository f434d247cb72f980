import type { ExportNotes, ExportStage } from '#shared/export/instance';
import type { Host } from './built-in';

type Fields = Readonly<Record<string, unknown>>;
type NoteTaker<State> = (state: Partial<State>) => ExportNotes;

/** What a type's instances become in an export of the machine. `resource export` is not bound by any of it. */
export interface ExportRules<State = Fields> {
  /** What the name of each instance starts with. By default, the last part of the type's name. */
  readonly noun?: string;
  readonly stage?: ExportStage;
  /**
   * When the type is a part of the export, if not always.
   * - `underPath`: it lists what is within a `path`.
   * - `inventory`: it tells what is running, which nobody configures. It is listed when everything is asked for.
   * - `byName`: no document could set it.
   */
  readonly when?: 'underPath' | 'inventory' | 'byName' | 'never';
  /** Looks up whatever it takes to judge the states, once for the export. */
  readonly noteTaker?: (host: Host) => NoteTaker<State> | Promise<NoteTaker<State>>;
}

/** The states that the rules will see are those of the type's own export, so they have its shape. */
export const exportRules = <State>(rules: ExportRules<State>): ExportRules => rules as ExportRules;

const SECRET_NAME = /pass(?:word|wd|phrase)|secret|token|(?:api|access|private)[-_]?key|(?:^|_)(?:pass|pwd|key)$/i;
const SECRET_TEXT = [
  /:\/\/[^\s/@:]*:[^\s/@]+@/,
  /https?:\/\/[\w-]{20,}@/,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
  /\$(?:1|2[abxy]|5|6|7|g?y|apr1|argon2i?d?)\$[\w./$=,+]{20}/,
  /\bauthorization: *\S/i,
];

/** Whether a text holds a password in a URL, a private key, a password hash or a header that signs in. */
export const holdsCredential = (text: string): boolean => SECRET_TEXT.some((pattern) => pattern.test(text));

/** A guess, for settings whose type cannot know. It errs on the side of secrecy. */
export const looksSecret = (name: string, value: string): boolean => SECRET_NAME.test(name) || holdsCredential(value);

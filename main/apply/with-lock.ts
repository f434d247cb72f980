import { resolve } from 'node:path';
import { endBeforeStart, type RunDecorator } from './order';
import { asOnlyWriter } from './writer-lock';

/** A set waits until no other run of this user's is changing the machine. */
export const withLock: RunDecorator = (run) => (order, context) => {
  const { document, configRoot, onEvent } = order;
  const subject = configRoot === undefined ? 'a document' : resolve(configRoot, document.file.replace(/^.*[\\/]/, ''));
  const onWait = onEvent && ((reason: string) => onEvent({ kind: 'waiting', reason }));
  return asOnlyWriter({ purpose: `applying ${subject}`, onWait }, context, (held) => run(order, held)).catch(
    (error: unknown) => endBeforeStart(order, error),
  );
};

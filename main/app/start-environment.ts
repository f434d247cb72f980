import { isOwnSecret, type Environment } from '#platform/environment';

/** The environment that the app was started with, secrets and all. It is for the engine's process. */
export const START_ENVIRONMENT: Environment = { ...process.env };

/** Electron hands its own environment to whatever it starts, such as the browser for a link. */
export function withdrawOwnSecrets(): void {
  for (const name of Object.keys(process.env).filter(isOwnSecret)) Reflect.deleteProperty(process.env, name);
}

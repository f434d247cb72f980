import { isOwnSecret, type Environment } from '#platform/environment';

/** The environment that the app was started with, secrets and all. It is for the engine's process. */
export const START_ENVIRONMENT: Environment = { ...process.env };

/**
 * Electron passes its environment to every program that it starts, such as a browser, so secrets must not stay in it.
 */
export function removeOwnSecretsFromEnvironment(): void {
  for (const name of Object.keys(process.env).filter(isOwnSecret)) Reflect.deleteProperty(process.env, name);
}

export async function hashOf(bytes: Uint8Array): Promise<string> {
  // Loading the module takes a few milliseconds, which a run that keeps nothing can be spared.
  return (await import('node:crypto')).createHash('sha256').update(bytes).digest('hex');
}

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { LAUNCHER } from '../scripts/support/project';
import { WINDOWS_NODE } from '../scripts/support/windows-node';
import { Folder } from './folder';

const run = promisify(execFile);

/** Wine shows the Unix root as drive Z. */
export const windowsPath = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

/** A Windows installation of its own, in a temporary folder. It takes seconds to make, so a file's tests share one. */
export class Wine {
  private constructor(private readonly home: Folder) {}

  static async create() {
    const wine = new Wine(await Folder.create());
    // Node.js refuses to start on the Windows 7 that Wine poses as by default.
    await wine.run(['winecfg', '-v', 'win10']);
    return wine;
  }

  private get env() {
    const { root } = this.home;
    return {
      ...{ PATH: process.env.PATH, HOME: root, TMPDIR: root, LANG: 'C.UTF-8' },
      ...{ WINEPREFIX: this.home.path('prefix'), WINEDEBUG: '-all' },
      // No offers to download Mono and Gecko, and no desktop menu entries.
      WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    };
  }

  /** Windows programs cannot use Unix pipes as their streams, so the output goes through files. */
  async run(args: string[], cwd = this.home.root, env: Record<string, string> = {}) {
    const script = 'wine "$@" </dev/null >"$HOME/stdout" 2>"$HOME/stderr"; echo $?';
    const { stdout: status } = await run('sh', ['-c', script, 'sh', ...args], { cwd, env: { ...this.env, ...env } });
    return { exitCode: Number(status), stdout: await this.home.read('stdout'), stderr: await this.home.read('stderr') };
  }

  /** Runs the built command line in the folder, which is on the Windows `PATH` along with `node`. */
  dsc(folder: Folder, args: string[], env: Record<string, string> = {}) {
    const WINEPATH = `${windowsPath(folder.root)};${windowsPath(WINDOWS_NODE.replace('/node.exe', ''))}`;
    return this.run([WINDOWS_NODE, windowsPath(LAUNCHER), ...args], folder.root, { WINEPATH, ...env });
  }

  async remove() {
    // This ends only the programs of this installation, and fails when they have all ended by themselves.
    await run('wineserver', ['--kill'], { env: this.env }).catch(() => undefined);
    await run('wineserver', ['--wait'], { env: this.env });
    await this.home.remove();
  }
}

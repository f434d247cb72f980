// Every Debian package that the project needs beyond Node.js. A new system test adds its programs here.

/** To unpack and run Electron. */
export const CONSOLE_PACKAGES = ['unzip', 'libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1'];

/** For `npm run package` on the fallback runtime, where electron-builder cannot download its own tools. */
export const TEST_BUILD_PACKAGES = ['7zip'];

/** For `npm run test:install`. */
export const INSTALL_TEST_PACKAGES = ['desktop-file-utils', 'shared-mime-info', 'libglib2.0-bin'];

/** For `npm test`. */
export const TEST_PACKAGES = [
  ...CONSOLE_PACKAGES,
  'xvfb',
  'git',
  'python3',
  'ansible-core',
  'acl',
  'attr',
  'libcap2-bin',
];

/** For `npm run test:system`. */
export const SYSTEM_TEST_PACKAGES = [
  ...TEST_PACKAGES,
  'dbus-daemon',
  'gnome-keyring',
  'passwd',
  'openssh-server',
  'openssh-client',
  'systemd',
  'wine',
  'wine64',
  'pkexec',
  'dbus',
  'golang-go',
  'jq',
  'openssl',
  'strace',
  'cron',
];

/** For `npm run bench`: the peers, and GNU time for a process's peak memory. */
export const BENCHMARK_PACKAGES = ['ansible-core', 'procps', 'puppet-agent', 'time'];

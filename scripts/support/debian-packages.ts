// Every Debian package that the project needs beyond Node.js. A new system test adds its programs here.

/** To unpack and run Electron. */
export const CONSOLE_PACKAGES = ['unzip', 'libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1'];

/** For `npm test`. */
export const TEST_PACKAGES = [...CONSOLE_PACKAGES, 'xvfb', 'git', 'python3', 'ansible-core'];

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
];

import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { COMMAND_IDS, COMMANDS, type CommandId, type MenuName } from '#shared/commands';
import type { Recent } from '#shared/ipc/preferences';

interface MenuActions {
  readonly run: (id: CommandId) => void;
  readonly open: (path: string) => void;
}

const IS_MAC = process.platform === 'darwin';

const withSeparators = (sections: readonly Item[][]): Item[] =>
  sections
    .filter((section) => section.length > 0)
    .flatMap((section, index) => (index > 0 ? [{ type: 'separator' }, ...section] : section));

/** The commands of one menu, by section. */
function sectionsOf(name: MenuName, { run }: MenuActions): Item[][] {
  const sections = new Map<string, Item[]>();
  for (const id of COMMAND_IDS) {
    const { title, shortcut, menu } = COMMANDS[id];
    if (menu?.[0] !== name) continue;
    const item = { id, label: title, accelerator: shortcut, click: () => run(id) };
    sections.set(menu[1], [...(sections.get(menu[1]) ?? []), item]);
  }
  return [...sections.values()];
}

const recentsItem = (recents: readonly Recent[], { open }: MenuActions): Item => ({
  id: 'recents',
  label: 'Open recent',
  enabled: recents.length > 0,
  // A single ampersand would mark the next letter as the item's access key.
  submenu: recents.map(({ path }) => ({ label: path.replaceAll('&', '&&'), click: () => open(path) })),
});

const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

export function setMenu(recents: readonly Recent[], actions: MenuActions): void {
  const [opening = [], ...otherFileSections] = sectionsOf('File', actions);
  const menus: Record<string, Item[][]> = {
    '&File': [[...opening, recentsItem(recents, actions)], ...otherFileSections, IS_MAC ? [] : roles('quit')],
    '&Edit': [roles('undo', 'redo'), roles('cut', 'copy', 'paste', 'selectAll'), ...sectionsOf('Edit', actions)],
    '&View': [
      ...sectionsOf('View', actions),
      roles('zoomIn', 'zoomOut', 'resetZoom'),
      roles('togglefullscreen'),
      app.isPackaged ? [] : roles('toggleDevTools'),
    ],
    '&Run': sectionsOf('Run', actions),
  };
  const common = Object.entries(menus).map(([label, sections]): Item => ({ label, submenu: withSeparators(sections) }));
  const template = IS_MAC
    ? [...roles('appMenu'), ...common, ...roles('windowMenu')]
    : [...common, { label: '&Help', submenu: roles('about') }];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

export type MenuName = 'File' | 'Edit' | 'View' | 'Run';

export interface Command {
  readonly title: string;
  /** In Electron's notation. `CmdOrCtrl` is Command on macOS and Ctrl elsewhere. */
  readonly shortcut?: string;
  /** The native menu that lists the command. A separator is drawn between sections. */
  readonly menu?: readonly [menu: MenuName, section: string];
}

const commands = {
  newDocument: { title: 'New configuration', shortcut: 'CmdOrCtrl+N', menu: ['File', 'open'] },
  openFile: { title: 'Open file…', shortcut: 'CmdOrCtrl+O', menu: ['File', 'open'] },
  openFolder: { title: 'Open folder…', shortcut: 'CmdOrCtrl+Shift+O', menu: ['File', 'open'] },
  exportMachine: { title: 'Export this machine', menu: ['File', 'open'] },
  save: { title: 'Save', shortcut: 'CmdOrCtrl+S', menu: ['File', 'save'] },
  saveAs: { title: 'Save as…', shortcut: 'CmdOrCtrl+Shift+S', menu: ['File', 'save'] },
  convertToYaml: { title: 'Convert to YAML…', menu: ['File', 'convert'] },
  convertToJson: { title: 'Convert to JSON…', menu: ['File', 'convert'] },
  convertWinGet: { title: 'Convert from WinGet 0.2…', menu: ['File', 'convert'] },
  closeDocument: { title: 'Close configuration', shortcut: 'CmdOrCtrl+W', menu: ['File', 'close'] },
  closeFolder: { title: 'Close folder', menu: ['File', 'close'] },

  addInstance: { title: 'Add an instance…', shortcut: 'CmdOrCtrl+Shift+N', menu: ['Edit', 'instance'] },
  duplicateInstance: { title: 'Duplicate the instance', shortcut: 'CmdOrCtrl+Shift+D', menu: ['Edit', 'instance'] },
  moveInstanceUp: { title: 'Move the instance up', menu: ['Edit', 'instance'] },
  moveInstanceDown: { title: 'Move the instance down', menu: ['Edit', 'instance'] },
  deleteInstance: { title: 'Delete the instance', menu: ['Edit', 'instance'] },

  showPalette: { title: 'Command palette…', shortcut: 'CmdOrCtrl+Shift+P', menu: ['View', 'palette'] },
  showConfigurations: { title: 'Go to Configurations', shortcut: 'CmdOrCtrl+1', menu: ['View', 'screens'] },
  showResources: { title: 'Go to Resources', shortcut: 'CmdOrCtrl+2', menu: ['View', 'screens'] },
  showExport: { title: 'Go to Export', shortcut: 'CmdOrCtrl+3', menu: ['View', 'screens'] },
  showHistory: { title: 'Go to History', shortcut: 'CmdOrCtrl+4', menu: ['View', 'screens'] },
  showScopes: { title: 'Go to Scopes', shortcut: 'CmdOrCtrl+5', menu: ['View', 'screens'] },
  showFleet: { title: 'Go to Fleet', shortcut: 'CmdOrCtrl+6', menu: ['View', 'screens'] },
  showSettings: { title: 'Go to Settings', shortcut: 'CmdOrCtrl+,', menu: ['View', 'screens'] },
  showForm: { title: 'Show form', shortcut: 'CmdOrCtrl+Shift+E', menu: ['View', 'work'] },
  showResults: { title: 'Show results', shortcut: 'CmdOrCtrl+Shift+R', menu: ['View', 'work'] },
  showGraph: { title: 'Show graph', shortcut: 'CmdOrCtrl+Shift+G', menu: ['View', 'work'] },
  showParameters: { title: 'Show parameters', shortcut: 'CmdOrCtrl+Shift+A', menu: ['View', 'work'] },
  toggleMaximized: {
    title: 'Maximize or restore the work pane',
    shortcut: 'CmdOrCtrl+Shift+F',
    menu: ['View', 'panes'],
  },
  toggleSidebar: { title: 'Show or hide the sidebar', shortcut: 'CmdOrCtrl+B', menu: ['View', 'panes'] },
  togglePanel: { title: 'Show or hide problems and messages', shortcut: 'CmdOrCtrl+J', menu: ['View', 'panes'] },
  nextDocument: { title: 'Next configuration', shortcut: 'Ctrl+Tab', menu: ['View', 'tabs'] },
  previousDocument: { title: 'Previous configuration', shortcut: 'Ctrl+Shift+Tab', menu: ['View', 'tabs'] },

  test: { title: 'Test', shortcut: 'F5', menu: ['Run', 'run'] },
  preview: { title: 'Preview', shortcut: 'F6', menu: ['Run', 'run'] },
  apply: { title: 'Apply…', shortcut: 'F7', menu: ['Run', 'run'] },
  cancelRun: { title: 'Cancel the run', shortcut: 'Shift+F5', menu: ['Run', 'cancel'] },
  refreshCatalog: { title: 'Look for resources again', menu: ['Run', 'catalog'] },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof commands;

/** The one list behind the native menu, the palette and the keyboard, in the order of the menu. */
export const COMMANDS: Readonly<Record<CommandId, Command>> = commands;
export const COMMAND_IDS = Object.keys(commands) as readonly CommandId[];

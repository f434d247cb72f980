import type { CommandId } from '#shared/commands';
import ConfigurationsIcon from '@mui/icons-material/DescriptionOutlined';
import FleetIcon from '@mui/icons-material/DnsOutlined';
import ExportIcon from '@mui/icons-material/FileDownloadOutlined';
import HistoryIcon from '@mui/icons-material/History';
import ScopesIcon from '@mui/icons-material/LayersOutlined';
import SettingsIcon from '@mui/icons-material/SettingsOutlined';
import ResourcesIcon from '@mui/icons-material/WidgetsOutlined';
import type { ComponentType } from 'react';
import type { ScreenId } from '../stores/window/navigation-store';
import { lazyView } from '../ui/components/lazy-view';
import { ConfigurationsScreen } from './configurations/ConfigurationsScreen';

interface Screen {
  readonly title: string;
  readonly Icon: ComponentType;
  /** Use `lazyView` for all but the first screen. */
  readonly View: ComponentType;
  /** The command that opens the screen. */
  readonly command: CommandId;
  /** Shows the screen's button at the bottom of the navigation rail. */
  readonly atBottom?: boolean;
}

/** The screens, in the order of the navigation rail. */
export const SCREENS: Record<ScreenId, Screen> = {
  configurations: {
    title: 'Configurations',
    Icon: ConfigurationsIcon,
    View: ConfigurationsScreen,
    command: 'showConfigurations',
  },
  resources: {
    title: 'Resources',
    Icon: ResourcesIcon,
    View: lazyView(async () => (await import('../features/resources/ResourcesScreen')).ResourcesScreen),
    command: 'showResources',
  },
  export: {
    title: 'Export',
    Icon: ExportIcon,
    View: lazyView(async () => (await import('../features/export/ExportScreen')).ExportScreen),
    command: 'showExport',
  },
  history: {
    title: 'History',
    Icon: HistoryIcon,
    View: lazyView(async () => (await import('../features/history/HistoryScreen')).HistoryScreen),
    command: 'showHistory',
  },
  scopes: {
    title: 'Scopes',
    Icon: ScopesIcon,
    View: lazyView(async () => (await import('../features/scopes/ScopesScreen')).ScopesScreen),
    command: 'showScopes',
  },
  fleet: {
    title: 'Fleet',
    Icon: FleetIcon,
    View: lazyView(async () => (await import('../features/fleet/FleetScreen')).FleetScreen),
    command: 'showFleet',
  },
  settings: {
    title: 'Settings',
    Icon: SettingsIcon,
    View: lazyView(async () => (await import('../features/settings/SettingsScreen')).SettingsScreen),
    command: 'showSettings',
    atBottom: true,
  },
};

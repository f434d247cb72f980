import type { CommandId } from '#shared/commands';
import ConfigurationsIcon from '@mui/icons-material/DescriptionOutlined';
import type { ComponentType } from 'react';
import { ConfigurationsScreen } from '../configurations/ConfigurationsScreen';

export interface Screen {
  readonly title: string;
  readonly Icon: ComponentType;
  /** Use `lazyView` for all but the first screen. */
  readonly View: ComponentType;
  /** The command that goes there. */
  readonly command: CommandId;
  /** It stands at the foot of the rail. */
  readonly atFoot?: boolean;
}

export type ScreenId = 'configurations';

/** The rail, from top to bottom. */
export const SCREENS: Record<ScreenId, Screen> = {
  configurations: {
    title: 'Configurations',
    Icon: ConfigurationsIcon,
    View: ConfigurationsScreen,
    command: 'showConfigurations',
  },
};
